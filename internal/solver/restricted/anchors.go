package restricted

import (
	"math"
	"slices"

	"tmecor/game"
)

const (
	// An action is as stiff as if it had leastAnchor more flow. With ten times as much, idle
	// actions drifted into use, and what followed them had to be learnt.
	leastAnchor = 3e-4
	// A new action starts with newFlow, and an old one with enough for a slack of at most
	// idleSlack. Neither gets more than mostTremble of its belief's flow for that.
	newFlow, idleSlack, mostTremble = 3e-3, 0.1, 0.1
)

// start anchors the flows at the last round's, and starts from a feasible point near those.
func (n *Newton) start(round Round) *interior {
	l, product := n.layout, round.FirstGap/float64(n.layout.columns)
	unknowns, anchors := make([]float64, l.size), make([]float64, l.columns)
	n.pool.Each(len(n.polytopes), func(side int) {
		n.startFlows(game.Side(side), unknowns[l.firstColumn[side]:], anchors[l.firstColumn[side]:], product)
	})
	slacks := n.utilities(unknowns)
	n.pool.Each(len(n.polytopes), func(side int) {
		n.polytopes[side].evaluate(unknowns[l.firstColumn[side]:], slacks[l.firstColumn[side]:], unknowns[l.firstRow[side]:])
	})

	f := n.factor
	method := &interior{
		factor: f, regions: make([]region, len(f.Parts)), pairs: float64(l.columns), gap: round.FirstGap,
		unknowns: f.NewVector(), residual: f.NewVector(), diagonal: f.NewVector(), direction: f.NewVector(),
	}
	f.Each(func(part int) {
		r := &method.regions[part]
		r.reserve(l, f.Order[f.Parts[part].First:f.Parts[part].End])
		for at := f.Parts[part].First; at < f.Parts[part].End; at++ {
			i := f.Order[at]
			method.unknowns[at] = unknowns[i]
			side, kind := l.locate(i)
			if kind == valueKind {
				r.rows[side] = append(r.rows[side], at)
				if i == l.firstRow[side] {
					method.roots[side] = at
				}
				continue
			}
			p := pair{flow: unknowns[i], slack: max(math.Abs(slacks[i]), product/unknowns[i]), anchor: anchors[i], at: at}
			if !n.polytopes[side].Implied[i-l.firstColumn[side]] {
				p.stiffness = round.Stiffness / (p.anchor + leastAnchor)
			}
			r.pairs[side] = append(r.pairs[side], p)
		}
	})
	return method
}

// reserve makes room for some unknowns.
func (r *region) reserve(l layout, unknowns []int32) {
	var counts [2][2]int
	for _, i := range unknowns {
		side, kind := l.locate(i)
		counts[kind][side]++
	}
	for side := range r.pairs {
		r.pairs[side], r.rows[side] = make([]pair, 0, counts[flowKind][side]), make([]int32, 0, counts[valueKind][side])
	}
}

// startFlows sets a side's anchors, and flows that are those but for giving every action some.
func (n *Newton) startFlows(side game.Side, flows, anchors []float64, product float64) {
	p, probabilities := n.polytopes[side], n.probabilities[side]
	for c := range p.Implied {
		flows[c] = 1
	}
	probabilities = append(probabilities, make([]float64, p.Snapshot.Partial.NumActions()-len(probabilities))...)
	for first, end := range p.choices {
		out := flows[p.Action[first]:][:end-first]
		for k, a := range p.Snapshot.Edges[first:end] {
			out[k] = probabilities[a]
		}
		// A belief that had no choice goes on as it did.
		if slices.Max(out) == 0 {
			out[max(slices.Index(p.Snapshot.Fresh[first:end], false), 0)] = 1
		}
	}
	for c := range p.Implied {
		anchors[c] = max(flows[c], tiny)
	}
	p.spread(anchors)
	for r, row := range p.Rows {
		out, inflow, total := flows[row.First:row.End], p.inflow(r, flows), 0.0
		for k, probability := range out {
			least := product / idleSlack
			if probability == 0 {
				least = newFlow
			}
			out[k] = max(probability, min(least/inflow, mostTremble))
			total += out[k]
		}
		for k := range out {
			out[k] *= inflow / total
		}
	}
}
