package exact

import (
	"math"
	"math/big"
	"slices"
)

// A scaling measures variable v in units of 2^varShift[v], and the objective in units of 2^-costShift.
// Each row is scaled inversely to its slack, whose entry so stays -1.
type scaling struct {
	varShift  []int
	costShift int
}

func (lp *program) rowShift(i int) int { return -lp.varShift[lp.cols+i] }

func givenScaling(p *Problem) scaling {
	s := scaling{varShift: make([]int, 0, len(p.Cost)+len(p.RHS)), costShift: int(p.CostShift)}
	for j := range p.Cost {
		s.varShift = append(s.varShift, shiftAt(p.ColShift, j))
	}
	for i := range p.RHS {
		s.varShift = append(s.varShift, -shiftAt(p.RowShift, i))
	}
	return s
}

// equilibrated returns the scaling that brings near 1 the largest entry of each row, then that of each column.
func (lp *program) equilibrated() scaling {
	shift := make([]int, lp.cols+lp.rows)
	slackShift := shift[lp.cols:]
	for k, i := range lp.matrix.index {
		slackShift[i] = max(slackShift[i], lp.matrix.value[k].BitLen()-1)
	}
	for j := range lp.cols {
		index, value := lp.matrix.line(j)
		shift[j] = -largestExponent(value, func(k int) int { return -slackShift[index[k]] })
	}
	return lp.normalised(shift)
}

// normalised completes a scaling of the matrix by bringing the largest right side and the largest cost near 1.
func (lp *program) normalised(shift []int) scaling {
	unit := largestExponent(lp.rhs, func(i int) int { return -shift[lp.cols+i] })
	for v := range shift {
		shift[v] += unit
	}
	return scaling{shift, -largestExponent(lp.cost, func(v int) int { return shift[v] })}
}

// largestExponent returns the largest binary exponent among values[k]·2^shift(k), or 0 if all are 0.
func largestExponent(values []*big.Int, shift func(k int) int) int {
	if !slices.ContainsFunc(values, func(x *big.Int) bool { return x.Sign() != 0 }) {
		return 0
	}
	largest := math.MinInt
	for k, x := range values {
		if x.Sign() != 0 {
			largest = max(largest, x.BitLen()-1+shift(k))
		}
	}
	return largest
}

// visibleBits is how far apart an image's entries can be before float solvers lose track of the small ones.
const visibleBits = 30

// span returns how many bits the image's smallest entry is below its largest.
func (lp *program) span() int {
	least, most := 0, 0
	for v, shift := range lp.varShift {
		index, value := lp.matrix.line(v)
		for k, i := range index {
			exponent := value[k].BitLen() - 1 + shift + lp.rowShift(int(i))
			least, most = min(least, exponent), max(most, exponent)
		}
	}
	return most - least
}
