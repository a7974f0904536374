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
	// A residual below settled is rounding error. A refinement divides it by far more
	// than leastShrinkage, unless the equations have no solution.
	settled, leastShrinkage = 1e-13, 4
	// The support is revised at most mostRevisions times. Bounds that are crossed within
	// a factor of together are put down to one fault.
	mostRevisions, together = 12, 10
)

// Settled is a side's part of a solution of the equations that its support implies.
type Settled struct {
	*Polytope
	// Played marks the columns in the support, and Reached the rows that those reach.
	Played, Reached []bool
	Flows, Values   []float64
}

// Settle moves the last round's points, as little as it can, to where each side plays
// only its support and is indifferent within it, to nearly the last digit. It reports
// false if that is no equilibrium of the polytopes.
func (n *Newton) Settle(points [2]Point) (solution [2]Settled, ok bool) {
	l := n.layout
	wanted, unknowns := make([]bool, l.columns), make([]float64, l.size)
	for side, p := range points {
		for c, flow := range p.Flows {
			wanted[int(l.firstColumn[side])+c] = flow > p.Slacks[c]
		}
	}
	for range mostRevisions {
		free := make([]bool, l.size)
		for side, p := range points {
			columns, rows := l.firstColumn[side], l.firstRow[side]
			solution[side] = Settled{
				Polytope: p.Polytope,
				Played:   free[columns:][:len(p.Flows)], Reached: free[rows:][:len(p.Rows)],
				Flows: unknowns[columns:][:len(p.Flows)], Values: unknowns[rows:][:len(p.Rows)],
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
		for _, c := range crossings {
			if solved || c.when <= together*first.when {
				wanted[c.column] = !free[c.column]
			}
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
				before, after = p.Slacks[c], value-utility[c]+settled
			}
			if after < 0 {
				crossings = append(crossings, crossing{first + int32(c), before / (before - after)})
			}
		}
	}
	return crossings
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
