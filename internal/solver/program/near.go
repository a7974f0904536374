package program

import (
	"context"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/internal/solver/restricted"
	"tmecor/lp/exact"
)

// gridBits is as fine a grid as the points are accurate. It may add that many bits to the
// strategies' denominators.
const gridBits = 50

// Near returns exact flows close to settled ones, at which each side is exactly
// indifferent among all that it plays. It is for a program with no floors.
//
// Those are linear equations. It solves as many as are independent, and leaves the
// unknowns that they do not fix at the point's values, rounded. So the flows may be no
// strategy, or no equilibrium, if the point was not close enough to one.
func (s *Saddle) Near(ctx context.Context, points [2]restricted.Settled) (flows [2]exact.Vector, err error) {
	p, shift := &s.Problem, -int(s.Problem.CostShift)
	// Each side's unknowns are its flows, and then the values of the opponent's rows.
	var used [2][]bool
	var rounded [2][]*big.Int
	for side, point := range points {
		rounded[side] = appendRounded(nil, point.Flows, point.Played, 1, gridBits)
	}
	for side, sign := range [2]float64{game.Max: 1, game.Min: -1} {
		used[side] = slices.Concat(points[side].Played, points[1-side].Reached)
		rounded[side] = appendRounded(rounded[side], points[1-side].Values, points[1-side].Reached, sign, gridBits+shift)
	}

	corrections, err := exact.LiftIndependent(ctx, remainder(p, used, rounded))
	if err != nil {
		return flows, err
	}
	for side, correction := range [2]exact.Vector{corrections.Primal, corrections.Dual} {
		flows[side] = exact.Vector{Num: slices.Repeat([]*big.Int{zero}, len(points[side].Flows)), Den: new(big.Int).Lsh(correction.Den, gridBits)}
		for c := range flows[side].Num {
			if used[side][c] {
				numerator := new(big.Int).Mul(rounded[side][c], correction.Den)
				flows[side].Num[c], correction.Num = numerator.Add(numerator, correction.Num[0]), correction.Num[1:]
			}
		}
	}
	return flows, nil
}

// appendRounded appends each used value times a sign and 2^bits, as an integer, and nil for the rest.
func appendRounded(to []*big.Int, values []float64, used []bool, sign float64, bits int) []*big.Int {
	var scaled big.Float
	for i, value := range values {
		var rounded *big.Int
		if used[i] {
			rounded, _ = scaled.SetMantExp(scaled.SetFloat64(sign*value), bits).Int(nil)
		}
		to = append(to, rounded)
	}
	return to
}

// remainder returns a program's used columns and rows, times 2^gridBits, with the origin moved
// to the rounded primal and dual.
func remainder(p *exact.Problem, used [2][]bool, rounded [2][]*big.Int) *exact.Problem {
	r := &exact.Problem{Start: []int32{0}}
	renumbered := make([]int32, len(p.RHS))
	for i, rhs := range p.RHS {
		if renumbered[i] = int32(len(r.RHS)); used[game.Min][i] {
			r.RHS = append(r.RHS, scaledUp(rhs, gridBits))
		}
	}
	var product big.Int
	for j, cost := range p.Cost {
		if !used[game.Max][j] {
			continue
		}
		cost = scaledUp(cost, gridBits)
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			if i := p.Index[k]; used[game.Min][i] {
				r.Index, r.Value = append(r.Index, renumbered[i]), append(r.Value, p.Value[k])
				r.RHS[renumbered[i]].Sub(r.RHS[renumbered[i]], product.Mul(rounded[game.Max][j], p.Value[k]))
				cost.Sub(cost, product.Mul(rounded[game.Min][i], p.Value[k]))
			}
		}
		r.Start, r.Cost = append(r.Start, int32(len(r.Index))), append(r.Cost, cost)
	}
	return r
}
