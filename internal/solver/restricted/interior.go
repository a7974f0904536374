package restricted

import (
	"math"

	"tmecor/internal/solver/ldl"
)

const (
	// regularisation keeps the pivots from zero. It is the root of the rounding error,
	// since the factors hold both it and its inverse.
	regularisation = 1e-8
	// A step goes stepShare of the way to the nearest bound.
	stepShare = 0.95
	// A step aims at no more than mostCentring of the present gap.
	mostCentring = 0.5
)

// pair is a column's flow and slack. Their product is 0 at an equilibrium.
type pair struct {
	flow, slack, flowStep, slackStep float64
	// Each unit of flow past the anchor costs stiffness times as much.
	anchor, stiffness float64
	// aim is the change that the step should make to the product.
	aim float64
	at  int32
}

// region is the unknowns in one part of the factorisation, by side.
type region struct {
	pairs [2][]pair
	rows  [2][]int32
	steps [2]stepSums
}

// stepSums describes a direction, for some of one side's pairs.
type stepSums struct {
	// These add up flow times slack, with neither, one or both replaced by its step.
	products, withFlowStep, withSlackStep, withBoth float64
	// The inverses of these steps would take a flow, or a slack, to zero.
	flowFall, slackFall float64
}

// interior is Mehrotra's predictor-corrector method (SIAM Journal on Optimization 2,
// 1992) for an equilibrium. A side's flows move with the opponent's values and slacks,
// by a step of their own length.
type interior struct {
	factor  *ldl.Factor
	regions []region
	// roots holds where each side's first row is.
	roots [2]int32
	// gap is the sum of the products, of which there are pairs.
	gap, pairs float64
	// These go by the factorisation's order.
	unknowns, residual, diagonal, direction []float64
}

// step moves towards the given gap.
func (n *interior) step(goal float64) {
	f, least := n.factor, goal/n.pairs
	f.Up(func(part int) {
		n.linearise(&n.regions[part], least)
		f.Factorise(part, n.diagonal)
		n.forward(part, 1)
	})
	f.Down(n.backward)
	lengths := n.stepLengths(1)
	gap := n.gapAfter([2]float64{})
	centring := min(math.Pow(n.gapAfter(lengths)/gap, 3), mostCentring)
	product := max(centring*gap/n.pairs, least)
	// A short predictor overstates the curvature.
	trust := math.Sqrt(math.Sqrt(lengths[0] * lengths[1]))
	f.Up(func(part int) {
		for _, pairs := range n.regions[part].pairs {
			for i := range pairs {
				p := &pairs[i]
				p.aim = product - p.flow*p.slack - trust*p.flowStep*p.slackStep
			}
		}
		// Residuals that fall only as fast as the gap keep indifferent play where it started.
		n.forward(part, 1-product*n.pairs/gap)
	})
	f.Down(n.backward)
	lengths = n.stepLengths(stepShare)
	f.Each(func(part int) { n.move(&n.regions[part], lengths) })
	n.gap = n.gapAfter(lengths)
}

// linearise sets a region's diagonal and residuals, and aims its products at the given one.
func (n *interior) linearise(r *region, product float64) {
	for side, sign := range signs {
		for i := range r.pairs[side] {
			p := &r.pairs[side][i]
			columns, values := n.factor.Matrix.Row(p.at)
			residual := sign * (p.slack - p.stiffness*(p.flow-p.anchor))
			for k, j := range columns {
				residual -= values[k] * n.unknowns[j]
			}
			n.residual[p.at], n.diagonal[p.at] = residual, sign*(p.slack/p.flow+p.stiffness+regularisation)
			p.aim = product - p.flow*p.slack
		}
		for _, row := range r.rows[side] {
			columns, values := n.factor.Matrix.Row(row)
			var residual, flow float64
			for k, j := range columns {
				residual, flow = residual-values[k]*n.unknowns[j], flow+n.unknowns[j]
			}
			if row == n.roots[side] {
				residual += sign
			}
			// A row with little flow has a pivot of about its square over the product.
			n.residual[row], n.diagonal[row] = residual, -sign*regularisation*min(flow*flow*n.pairs/n.gap, 1)
		}
	}
}

// forward starts on the direction that meets the aims, and removes a share of the residuals.
func (n *interior) forward(part int, share float64) {
	r := &n.regions[part]
	for side, sign := range signs {
		for i := range r.pairs[side] {
			p := &r.pairs[side][i]
			n.direction[p.at] = share*n.residual[p.at] + sign*p.aim/p.flow
		}
		for _, row := range r.rows[side] {
			n.direction[row] = share * n.residual[row]
		}
	}
	n.factor.Forward(part, n.direction)
}

// backward finishes that direction.
func (n *interior) backward(part int) {
	n.factor.Backward(part, n.direction)
	r := &n.regions[part]
	for side, pairs := range r.pairs {
		var sums stepSums
		for i := range pairs {
			p := &pairs[i]
			p.flowStep = n.direction[p.at]
			p.slackStep = (p.aim - p.slack*p.flowStep) / p.flow
			sums.products += p.flow * p.slack
			sums.withFlowStep += p.flowStep * p.slack
			sums.withSlackStep += p.flow * p.slackStep
			sums.withBoth += p.flowStep * p.slackStep
			if -p.flowStep > sums.flowFall*p.flow {
				sums.flowFall = -p.flowStep / p.flow
			}
			if -p.slackStep > sums.slackFall*p.slack {
				sums.slackFall = -p.slackStep / p.slack
			}
		}
		r.steps[side] = sums
	}
}

// stepLengths returns how far each side's flows can move, to go a share of the way to a bound.
func (n *interior) stepLengths(share float64) (lengths [2]float64) {
	for side := range lengths {
		fall := share
		for i := range n.regions {
			steps := &n.regions[i].steps
			fall = max(fall, steps[side].flowFall, steps[1-side].slackFall)
		}
		lengths[side] = share / fall
	}
	return lengths
}

// gapAfter returns the sum of the products after steps of the given lengths.
func (n *interior) gapAfter(lengths [2]float64) (gap float64) {
	for i := range n.regions {
		for side, s := range n.regions[i].steps {
			own, other := lengths[side], lengths[1-side]
			gap += s.products + own*s.withFlowStep + other*s.withSlackStep + own*other*s.withBoth
		}
	}
	return max(gap, 0)
}

func (n *interior) move(r *region, lengths [2]float64) {
	for side, pairs := range r.pairs {
		own, other := lengths[side], lengths[1-side]
		for i := range pairs {
			p := &pairs[i]
			p.flow, p.slack = p.flow+own*p.flowStep, p.slack+other*p.slackStep
			n.unknowns[p.at] = p.flow
		}
		for _, row := range r.rows[side] {
			n.unknowns[row] += other * n.direction[row]
		}
	}
}
