package tbdag

import (
	"slices"

	"tmecor/game"
	"tmecor/internal/mixture"
	"tmecor/seqform"
)

// FromPlans returns a DAG with a single decision, at the Root, whose actions are
// pure plans. Each plan lists the sequences that it plays. Move does not apply
// to it.
func FromPlans(tree *seqform.Tree, plans [][]seqform.Sequence) *DAG {
	d := &DAG{tree: tree, plans: plans}
	d.addVertex(0)
	for i := range plans {
		d.Child = append(d.Child, Vertex(1+i))
	}
	d.closeLayer(Decision)
	terminalOf := slices.Repeat([]Vertex{noLabel}, tree.NumSequences())
	var played []seqform.Sequence
	for _, plan := range plans {
		d.addVertex(noLabel)
		for _, s := range plan {
			if !tree.Paid(s) {
				continue
			}
			if terminalOf[s] == noLabel {
				terminalOf[s] = Vertex(1 + len(plans) + len(played))
				played = append(played, s)
			}
			d.Child = append(d.Child, terminalOf[s])
		}
	}
	d.closeLayer(Sum)
	for _, s := range played {
		d.addVertex(int32(s))
	}
	d.closeLayer(Terminal)
	return d
}

// purePlans returns the plans that carry flow in a DAG made by FromPlans.
func (f *Flow) purePlans() []mixture.Pure {
	var plans []mixture.Pure
	for _, e := range f.actions(Root) {
		plan := mixture.Pure{Weight: f.probability(Root, e)}
		for _, s := range f.dag.plans[f.dag.option(Root, e)] {
			if s != seqform.Empty {
				point, action := f.dag.tree.LastMove(s)
				plan.Rules = append(plan.Rules, game.Rule{Infoset: f.dag.tree.Infoset(point), Action: action})
			}
		}
		// A plan reaches an infoset by several points, with one action for all.
		slices.SortFunc(plan.Rules, func(a, b game.Rule) int { return int(a.Infoset - b.Infoset) })
		plan.Rules = slices.CompactFunc(plan.Rules, func(a, b game.Rule) bool { return a.Infoset == b.Infoset })
		plans = append(plans, plan)
	}
	return plans
}
