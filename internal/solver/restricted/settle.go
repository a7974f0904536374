package restricted

import (
	"cmp"
	"math"
	"slices"

	"tmecor/tbdag"
)

const (
	// fixing is a stiffness that lets no flow move.
	fixing = 1e20
	// A slack above minus noise is rounding error.
	noise = 1e-13
	// A refinement divides the residual by far more than leastShrinkage, unless the equations
	// have no solution or it is below settled. On large Leduc games it can stall at 5e-13.
	leastShrinkage, settled = 4, 1e-11
	// The support is revised at most mostRevisions times. Bounds that are crossed within
	// a factor of together are put down to one fault.
	mostRevisions, together = 12, 10
	// Each revision starts from approachShare of the way to the first bound that the last crossed.
	// That halves the revisions where there are many. With under leastWay to go, they go in circles.
	approachShare, leastWay = 0.9, 1e-10
)

// Settled is a side's part of a solution of the equations that its support implies.
type Settled struct {
	*Polytope
	// Played marks the columns in the support, and Reached the rows that those reach.
	Played, Reached []bool
	Flows, Values   []float64
	// slacks is set for the columns of reached rows that are not played.
	slacks []float64
}

// Settle moves the last round's points, as little as it can, to where each side plays
// only its support and is indifferent within it, to nearly the last digit. It reports
// false if that is no equilibrium of the polytopes. It spoils the points' slacks and values.
func (n *Newton) Settle(points [2]Point) (solution [2]Settled, ok bool) {
	l := n.layout
	wanted, unknowns := make([]bool, l.columns), make([]float64, l.size)
	for side, p := range points {
		for c, flow := range p.Flows {
			wanted[int(l.firstColumn[side])+c] = flow > p.Slacks[c]
		}
		points[side].Flows = slices.Clone(p.Flows)
	}
	for revision := range mostRevisions {
		free := make([]bool, l.size)
		for side, p := range points {
			columns, rows := l.firstColumn[side], l.firstRow[side]
			solution[side] = Settled{
				Polytope: p.Polytope,
				Played:   free[columns:][:len(p.Flows)], Reached: free[rows:][:len(p.Rows)],
				Flows: unknowns[columns:][:len(p.Flows)], Values: unknowns[rows:][:len(p.Rows)],
				slacks: make([]float64, len(p.Flows)),
			}
			solution[side].start(p, wanted[columns:])
		}
		solved := n.refine(unknowns, free)
		utility := n.utilities(unknowns)
		var crossings []crossing
		for side, s := range solution {
			crossings = append(crossings, s.crossings(points[side], utility[l.firstColumn[side]:], l.firstColumn[side])...)
		}
		if len(crossings) == 0 {
			return solution, solved
		}
		// Equations with no solution send the unknowns far off. The fault is where they first cross a bound.
		first := slices.MinFunc(crossings, func(a, b crossing) int { return cmp.Compare(a.when, b.when) })
		if revision > 0 && first.when < leastWay {
			break
		}
		for _, c := range crossings {
			if c.when <= together*first.when {
				wanted[c.column] = !free[c.column]
			}
		}
		for side, s := range solution {
			s.attract(points[side], approachShare*first.when)
		}
	}
	return solution, false
}

// crossing is a column whose flow or slack has turned negative, so far along the way from the points.
type crossing struct {
	column int32
	when   float64
}

// crossings looks at the rows that are reached. Any other is worth its best column.
func (s Settled) crossings(p Point, utility []float64, first int32) (crossings []crossing) {
	for r, row := range slices.Backward(s.Rows) {
		value := s.Values[r]
		if !s.Reached[r] {
			value = slices.Max(utility[row.First:row.End])
		}
		for _, c := range row.Inflow {
			utility[c] += value
		}
		for c := row.First; c < row.End && s.Reached[r]; c++ {
			before, after := p.Flows[c], s.Flows[c]
			if !s.Played[c] {
				s.slacks[c] = value - utility[c] + noise
				before, after = p.Slacks[c], s.slacks[c]
			}
			if after < 0 {
				crossings = append(crossings, crossing{first + int32(c), before / (before - after)})
			}
		}
	}
	return crossings
}

// attract moves a point a share of the way here, in the rows that are reached.
func (s Settled) attract(p Point, share float64) {
	for r, row := range s.Rows {
		if !s.Reached[r] {
			continue
		}
		p.Values[r] += share * (s.Values[r] - p.Values[r])
		for c := row.First; c < row.End; c++ {
			p.Flows[c] += share * (s.Flows[c] - p.Flows[c])
			p.Slacks[c] += share * (s.slacks[c] - p.Slacks[c])
		}
	}
}

// start takes a point's numbers. It plays the wanted columns of the rows that are
// reached, and at least the heaviest.
func (s Settled) start(p Point, wanted []bool) {
	copy(s.Values, p.Values)
	for r, row := range p.Rows {
		s.Reached[r] = r == 0 || slices.ContainsFunc(row.Inflow, func(c tbdag.Column) bool { return s.Played[c] })
		heaviest := slices.Max(p.Flows[row.First:row.End])
		for c := row.First; c < row.End; c++ {
			s.Played[c], s.Flows[c] = s.Reached[r] && (wanted[c] || p.Flows[c] == heaviest), 0
			if s.Played[c] {
				s.Flows[c] = p.Flows[c]
			}
		}
	}
}

// refine changes the free unknowns until their equations hold, and reports whether they do.
func (n *Newton) refine(unknowns []float64, free []bool) bool {
	l, f := n.layout, n.factor
	diagonal, step := f.NewVector(), f.NewVector()
	for at, i := range f.Order {
		side, kind := l.locate(i)
		if diagonal[at] = signs[side] * regularisation; !free[i] {
			diagonal[at] = signs[side] * fixing
		}
		if kind == valueKind {
			diagonal[at] = -diagonal[at]
		}
	}
	f.Up(func(part int) { f.Factorise(part, diagonal) })
	// It goes on to the last digit, or until it stalls.
	for before := math.Inf(1); ; {
		worst := 0.0
		for at, i := range f.Order {
			if step[at] = 0; free[i] {
				step[at] = n.residual(i, unknowns)
			}
			worst = max(worst, math.Abs(step[at]))
		}
		if shrinking := worst < before/leastShrinkage; !shrinking {
			return worst < settled
		}
		before = worst
		f.Up(func(part int) { f.Forward(part, step) })
		f.Down(func(part int) { f.Backward(part, step) })
		for at, i := range f.Order {
			if free[i] {
				unknowns[i] += step[at]
			}
		}
	}
}

func (n *Newton) residual(i int32, unknowns []float64) (residual float64) {
	if side := slices.Index(n.layout.firstRow[:], i); side >= 0 {
		residual = signs[side]
	}
	columns, values := n.conditions.Row(i)
	for k, j := range columns {
		residual -= values[k] * unknowns[j]
	}
	return residual
}
