package exact

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// maxImage caps the size of an image's numbers, well inside what floating-point solvers accept.
const maxImage = 0x1p40

// An Image is a linear program in floating point:
//
//	minimise Cost·x  subject to  RowLower <= A x <= RowUpper,  ColLower <= x <= ColUpper.
//
// A missing bound is math.Inf. No other number exceeds 2^40 in size.
type Image struct {
	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64

	// Column j of A has Value[k] in row Index[k] for Start[j] <= k < Start[j+1].
	Start, Index []int32
	Value        []float64
}

// A Guide solves an image in floating point, from the start basis if that is not nil, and returns its last basis.
// It may be wrong or fail: that costs time, never correctness.
type Guide func(ctx context.Context, image *Image, start *Basis) (Basis, error)

// Image returns the problem in floating point, scaled by its shifts. Numbers still too large are capped.
func (p *Problem) Image() (*Image, error) {
	lp, err := newProgram(p)
	if err != nil {
		return nil, err
	}
	return lp.image(), nil
}

func (lp *program) image() *Image {
	image := lp.emptyImage(lp.cols)
	for j := range lp.cols {
		lp.addToImage(image, j, toFloat(lp.cost[j], lp.varShift[j]+lp.costShift), 0)
	}
	for i, b := range lp.rhs {
		image.RowLower[i] = toFloat(b, lp.rowShift(i))
		image.RowUpper[i] = image.RowLower[i]
		if lp.kinds[lp.cols+i] != fixed {
			image.RowUpper[i] = math.Inf(1)
		}
	}
	return image
}

// emptyImage returns an image whose rows all equal 0, with room for the given number of columns.
func (lp *program) emptyImage(cols int) *Image {
	entries := lp.matrix.start[cols]
	return &Image{
		Cost: make([]float64, 0, cols), ColLower: make([]float64, 0, cols), ColUpper: make([]float64, 0, cols),
		RowLower: make([]float64, lp.rows), RowUpper: make([]float64, lp.rows),
		Start: make([]int32, 1, cols+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries),
	}
}

// addToImage makes variable v the image's next column. The lower bound is ignored if v is free.
func (lp *program) addToImage(image *Image, v int, cost, lower float64) {
	if lp.kinds[v] == free {
		lower = math.Inf(-1)
	}
	image.Cost = append(image.Cost, cost)
	image.ColLower, image.ColUpper = append(image.ColLower, lower), append(image.ColUpper, math.Inf(1))
	index, value := lp.matrix.line(v)
	for k, i := range index {
		if entry := toFloat(value[k], lp.rowShift(int(i))+lp.varShift[v]); entry != 0 {
			image.Index, image.Value = append(image.Index, i), append(image.Value, entry)
		}
	}
	image.Start = append(image.Start, int32(len(image.Index)))
}

// toFloat returns about x·2^shift, capped.
func toFloat(x *big.Int, shift int) float64 {
	mantissa, exponent := split(x)
	return capped(math.Ldexp(mantissa, exponent+shift), maxImage)
}

func capped(x, limit float64) float64 { return max(-limit, min(limit, x)) }

// split approximates x as mantissa·2^exponent, however large it is.
func split(x *big.Int) (mantissa float64, exponent int) {
	if x.IsInt64() {
		return float64(x.Int64()), 0
	}
	exponent = x.BitLen() - 62
	return float64(new(big.Int).Rsh(x, uint(exponent)).Int64()), exponent
}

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

// equilibrated returns the scaling that brings near 1 the largest entry of each row, then that of each column,
// then the largest right side and the largest cost.
func (lp *program) equilibrated() scaling {
	shift := make([]int, lp.cols+lp.rows)
	slackShift := shift[lp.cols:]
	for k, i := range lp.matrix.index {
		slackShift[i] = max(slackShift[i], lp.matrix.value[k].BitLen()-1)
	}
	rowShift := func(i int) int { return -slackShift[i] }
	for j := range lp.cols {
		index, value := lp.matrix.line(j)
		shift[j] = -largestExponent(value, func(k int) int { return rowShift(int(index[k])) })
	}
	unit := largestExponent(lp.rhs, rowShift)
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
