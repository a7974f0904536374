package restricted

import (
	"context"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/internal/solver/belief"
	"tmecor/internal/solver/ldl"
	"tmecor/seqform"
)

// mostNewtonSteps is several times what a round takes unless rounding has stalled it.
const mostNewtonSteps = 60

// Newton is the proximal point method on two partial DAGs, in rounds. Each finds, by
// interior points, the equilibrium of the game in which it costs to move flow from where
// the last round left it. Between rounds the DAGs may grow.
//
// That cost keeps the play that CFR has learnt wherever the partial DAGs give no
// reason to change it, and it is such play that guards against the actions left out.
type Newton struct {
	form     *seqform.Form
	pool     *parallel.Pool
	partials [2]*belief.Partial
	// probabilities holds each action's in the last round, or 0 if it had none.
	probabilities [2][]float64

	polytopes  [2]*Polytope
	payoffs    *sparse
	layout     layout
	conditions *ldl.Matrix
	factor     *ldl.Factor
	// domains says where each unknown was in the last factor.
	domains map[name]int32
}

// Round says how a round of Newton's method goes. Its gaps are in scaled utility.
type Round struct {
	// The products of the flows and their slacks first add up to FirstGap, and at last to Goal.
	FirstGap, Goal float64
	// Stiffness is what a unit of an action's flow costs once that flow has doubled.
	Stiffness float64
}

// Point is a side's part of an interior solution.
type Point struct {
	Play
	// Slacks holds what each column earns less than its row, and Values what each row earns.
	Slacks, Values []float64
	// Best is the most that the side can earn within its polytope against the other's point.
	Best float64
}

// NewNewton starts from two plays on the partial DAGs.
func NewNewton(form *seqform.Form, plays [2]Play, pool *parallel.Pool) *Newton {
	n := &Newton{form: form, pool: pool}
	for side, play := range plays {
		n.partials[side] = play.Snapshot.Partial
		n.remember(game.Side(side), play)
	}
	return n
}

// remember keeps the probabilities of a play, as the next round's anchors.
func (n *Newton) remember(side game.Side, play Play) {
	s := play.Snapshot
	probabilities := make([]float64, s.Partial.NumActions())
	for first, end := range play.choices {
		actions := s.Edges[first:end]
		flows, total := play.Flows[play.Action[first]:][:len(actions)], tiny
		for _, flow := range flows {
			total += flow
		}
		for k, a := range actions {
			probabilities[a] = max(flows[k]/total, tiny)
		}
	}
	n.probabilities[side] = probabilities
}

// Begin takes the partial DAGs as they stand, and returns the size of their linear program.
func (n *Newton) Begin() (rows, entries int) {
	n.pool.Each(len(n.partials), func(side int) { n.polytopes[side] = NewPolytope(n.partials[side], n.polytopes[side], n.pool) })
	expected := 0
	if n.payoffs != nil {
		expected = len(n.payoffs.index) * 9 / 8
	}
	n.payoffs = newPayoffs(n.polytopes[game.Max], n.polytopes[game.Min], n.form.Payoffs[game.Max], expected, n.pool)
	n.layout = newLayout(n.polytopes)
	n.conditions, n.factor = n.layout.conditions(n.polytopes, n.payoffs), nil
	return int(n.layout.size / 2), len(n.conditions.Index) / 2
}

// Run does a round, and returns its steps. Those may end short of the goal, and it reports
// false if they have hardly got anywhere.
func (n *Newton) Run(ctx context.Context, round Round) (points [2]Point, steps int, ok bool) {
	method := n.start(round)
	for ; method.gap > round.Goal && steps < mostNewtonSteps && ctx.Err() == nil; steps++ {
		method.step(round.Goal / 2)
	}
	if ok = method.gap <= max(round.Goal, round.FirstGap/100) && ctx.Err() == nil; ok {
		points = n.finish(method)
	}
	return points, steps, ok
}

// utilities returns what each column earns at once against the other side's flows.
func (n *Newton) utilities(flows []float64) []float64 {
	utility, firstMin := make([]float64, n.layout.columns), n.layout.firstColumn[game.Min]
	for c := range firstMin {
		for k := n.payoffs.start[c]; k < n.payoffs.start[c+1]; k++ {
			other := firstMin + n.payoffs.index[k]
			utility[c] += n.payoffs.amount[k] * flows[other]
			utility[other] -= n.payoffs.amount[k] * flows[c]
		}
	}
	return utility
}

// finish reads the solution, with flows that are feasible whatever the residuals.
func (n *Newton) finish(method *interior) (points [2]Point) {
	l, order := n.layout, n.factor.Order
	unknowns, slacks := make([]float64, l.size), make([]float64, l.columns)
	for at, i := range order {
		unknowns[i] = method.unknowns[at]
	}
	for _, r := range method.regions {
		for _, pairs := range r.pairs {
			for i := range pairs {
				slacks[order[pairs[i].at]] = pairs[i].slack
			}
		}
	}
	n.pool.Each(len(points), func(side int) {
		p := n.polytopes[side]
		play := Play{p, unknowns[l.firstColumn[side]:][:len(p.Implied)]}
		p.spread(play.Flows)
		points[side] = Point{Play: play, Slacks: slacks[l.firstColumn[side]:][:len(p.Implied)], Values: unknowns[l.firstRow[side]:][:len(p.Rows)]}
		n.remember(game.Side(side), play)
	})
	utility := n.utilities(unknowns)
	for side, p := range n.polytopes {
		points[side].Best = p.bestResponse(utility[l.firstColumn[side]:])
	}
	return points
}
