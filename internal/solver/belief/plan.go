package belief

import (
	"slices"

	"tmecor/seqform"
)

// PlanOf lists the sequences that a team plays with the given action at each infoset.
func PlanOf(tree *seqform.Tree, actions []int) []seqform.Sequence {
	plan := []seqform.Sequence{seqform.Empty}
	for i := 0; i < len(plan); i++ {
		for p, end := tree.Points(plan[i]); p < end; p++ {
			first, _ := tree.Sequences(p)
			plan = append(plan, first+seqform.Sequence(actions[tree.Infoset(p)]))
		}
	}
	slices.Sort(plan)
	return plan
}

// KeepPlans adds the actions of pure plans, each of which lists the sequences that
// it plays, and returns the number of new ones.
func (p *Partial) KeepPlans(plans ...[]seqform.Sequence) (added int) {
	if len(p.Questions) == 0 {
		return 0
	}
	actionAt := make([]int32, slices.Max(p.Tree.Order())+1)
	for _, plan := range plans {
		for _, s := range plan {
			if s != seqform.Empty {
				point, action := p.Tree.LastMove(s)
				actionAt[p.Tree.Infoset(point)] = int32(action)
			}
		}
		for pending := slices.Clone(p.start); len(pending) > 0; pending = pending[1:] {
			b := pending[0]
			asked := p.Questions[p.beliefs[b].question]
			option := min(actionAt[asked.Infoset]-asked.FirstAction, asked.Options-1)
			if p.keep(b, option) {
				added++
			}
			pending = append(pending, p.following(b, option)...)
		}
	}
	return added
}

// BestKeptPlan returns the sequences, in order, of the plan that Evaluate has found best.
func (p *Partial) BestKeptPlan() []seqform.Sequence {
	return p.main.plan(func(r ref) int32 {
		at := p.snapshot.position(Belief(p.main.node(r).member - 1))
		return p.snapshot.Option(at, p.bestEdges[at])
	})
}

// plan lists the sequences that are played if each belief takes the chosen option.
func (w *worker) plan(choose func(ref) int32) []seqform.Sequence {
	plan := []seqform.Sequence{seqform.Empty}
	for pending := slices.Clone(w.roots); len(pending) > 0; pending = pending[1:] {
		n, option := w.node(pending[0]), choose(pending[0])
		if w.stopped {
			return nil
		}
		for _, at := range w.asked(n) {
			if s := w.Sequence(w.Answer(at, option)); s != NoSequence {
				plan = append(plan, s)
			}
		}
		pending = append(pending, w.partsOf(n, option)...)
	}
	slices.Sort(plan)
	return plan
}
