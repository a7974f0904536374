package lp

import (
	"math/big"

	"tmecor/game"
	"tmecor/lp/exact"
	"tmecor/tbdag"
)

// floorBits sets the grid on which floors lie. It adds that many bits to the
// strategies' denominators.
const floorBits = 12

// confine keeps each team's flow on every action from falling more than radius
// below its anchor's.
//
// A restricted game has many equilibria, and the vertex that a solver picks is
// as careless as it can be about the actions left out. CFR's flow guards against
// those too, so an equilibrium near it is usually one of the whole game.
//
// The program is rewritten in X = 2^floorBits·x - floor, and its dual likewise.
func (s *Saddle) confine(anchors [2][]float64, radius float64) {
	slack := int64(radius * (1 << tbdag.RoundingBits))
	for side, polytope := range s.Polytopes {
		s.floors[side] = make([]int64, len(polytope.Implied))
		for e, amount := range s.dags[side].Spread(anchors[side]) {
			if c := polytope.Action[e]; c != tbdag.NoColumn {
				s.floors[side][c] = max(0, amount-slack) >> (tbdag.RoundingBits - floorBits)
			}
		}
	}

	p := &s.Problem
	p.CostShift -= 2 * floorBits
	for i := range p.RHS {
		p.RHS[i] = scaledUp(p.RHS[i])
		p.RowShift[i] -= floorBits
	}
	var product big.Int
	for j := range p.Cost {
		p.Cost[j] = scaledUp(p.Cost[j])
		p.ColShift[j] += floorBits
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			i := int(p.Index[k])
			if floor := s.floor(game.Max, j); floor != 0 {
				p.RHS[i].Sub(p.RHS[i], product.Mul(product.SetInt64(floor), p.Value[k]))
			}
			if floor := s.floor(game.Min, i); floor != 0 {
				p.Cost[j].Sub(p.Cost[j], product.Mul(product.SetInt64(floor), p.Value[k]))
			}
		}
	}
}

func scaledUp(x *big.Int) *big.Int {
	if x == nil {
		return new(big.Int)
	}
	return new(big.Int).Lsh(x, floorBits)
}

// floor returns the floor of one of the program's columns, for Max, or rows, for Min.
func (s *Saddle) floor(side game.Side, index int) int64 {
	if index < len(s.floors[side]) {
		return s.floors[side][index]
	}
	return 0
}

// unshift adds the floors back to a floating-point solution.
func (s *Saddle) unshift(primal, dual []float64) [2][]float64 {
	values := [2][]float64{primal, dual}
	for side, floors := range s.floors {
		for c, floor := range floors {
			values[side][c] += float64(floor) / (1 << floorBits)
		}
	}
	return values
}

// unshiftExact does the same to an exact solution.
func (s *Saddle) unshiftExact(solution *exact.Solution) {
	for side, vector := range [2]*exact.Vector{&solution.Primal, &solution.Dual} {
		if s.floors[side] == nil {
			continue
		}
		for c, floor := range s.floors[side] {
			if floor != 0 {
				lifted := new(big.Int).Mul(big.NewInt(floor), vector.Den)
				vector.Num[c] = lifted.Add(lifted, vector.Num[c])
			}
		}
		vector.Den = scaledUp(vector.Den)
	}
}
