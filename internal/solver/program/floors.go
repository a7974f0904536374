package program

import (
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/lp/exact"
)

// FloorBits sets the grid on which floors lie. It adds that many bits to the
// strategies' denominators.
const FloorBits = 20

// Confine gives each side's columns floors, in units of 2^-FloorBits. It rewrites
// the program in X = 2^FloorBits·x - floor, and its dual likewise.
func (s *Saddle) Confine(floors [2][]int64) {
	s.floors = floors
	p := &s.Problem
	p.CostShift -= 2 * FloorBits
	for i := range p.RHS {
		p.RHS[i] = scaledUp(p.RHS[i], FloorBits)
		p.RowShift[i] -= FloorBits
	}
	var product big.Int
	for j := range p.Cost {
		p.Cost[j] = scaledUp(p.Cost[j], FloorBits)
		p.ColShift[j] += FloorBits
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

func scaledUp(x *big.Int, bits uint) *big.Int {
	if x == nil {
		return new(big.Int)
	}
	return new(big.Int).Lsh(x, bits)
}

// floor returns the floor of one of the program's columns, for Max, or rows, for Min.
func (s *Saddle) floor(side game.Side, index int) int64 {
	if index < len(s.floors[side]) {
		return s.floors[side][index]
	}
	return 0
}

// binding reports, for each side's columns, where the floor holds a
// floating-point solution of the image back.
func (s *Saddle) binding(image *exact.Image, values [2][]float64) [2][]bool {
	binds := [2][]bool{make([]bool, len(s.floors[game.Max])), make([]bool, len(s.floors[game.Min]))}
	activity := make([]float64, len(image.RowLower))
	for j, reducedCost := range image.Cost {
		for k := image.Start[j]; k < image.Start[j+1]; k++ {
			reducedCost -= image.Value[k] * values[game.Min][image.Index[k]]
			activity[image.Index[k]] += image.Value[k] * values[game.Max][j]
		}
		if s.floor(game.Max, j) > 0 {
			binds[game.Max][j] = reducedCost > Tolerance
		}
	}
	for i, floor := range s.floors[game.Min] {
		binds[game.Min][i] = floor > 0 && activity[i]-image.RowLower[i] > Tolerance
	}
	return binds
}

// unshift returns each side's flows in a floating-point solution, with the floors
// added back. Rounding errors below zero become zero.
func (s *Saddle) unshift(values [2][]float64) (flows [2][]float64) {
	for side, polytope := range s.Polytopes {
		flows[side] = make([]float64, len(polytope.Implied))
		for c := range flows[side] {
			floor := float64(s.floor(game.Side(side), c)) / (1 << FloorBits)
			if flow := values[side][c] + floor; flow > 0 {
				flows[side][c] = min(flow, 1)
			}
		}
	}
	return flows
}

// unshiftExact returns each side's flows in an exact solution, with the floors added back.
func (s *Saddle) unshiftExact(solution *exact.Solution) [2]exact.Vector {
	flows := [2]exact.Vector{solution.Primal, solution.Dual}
	for side, floors := range s.floors {
		if floors == nil {
			continue
		}
		vector := exact.Vector{Num: slices.Clone(flows[side].Num), Den: scaledUp(flows[side].Den, FloorBits)}
		for c, floor := range floors {
			if floor != 0 {
				lifted := new(big.Int).Mul(big.NewInt(floor), flows[side].Den)
				vector.Num[c] = lifted.Add(lifted, vector.Num[c])
			}
		}
		flows[side] = vector
	}
	return flows
}
