package lp

import (
	"math/big"

	"tmecor/game"
	"tmecor/lp/exact"
)

// floorBits sets the grid on which floors lie. It adds that many bits to the
// strategies' denominators.
const floorBits = 12

// confine gives each side's columns floors, in units of 2^-floorBits. It rewrites
// the program in X = 2^floorBits·x - floor, and its dual likewise.
func (s *Saddle) confine(floors [2][]int64) {
	s.floors = floors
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
			binds[game.Max][j] = reducedCost > improvementTolerance
		}
	}
	for i, floor := range s.floors[game.Min] {
		binds[game.Min][i] = floor > 0 && activity[i]-image.RowLower[i] > improvementTolerance
	}
	return binds
}

// unshift adds the floors back to a floating-point solution.
func (s *Saddle) unshift(values [2][]float64) {
	for side, floors := range s.floors {
		for c, floor := range floors {
			values[side][c] += float64(floor) / (1 << floorBits)
		}
	}
}

// unshiftExact adds the floors back to an exact solution.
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
