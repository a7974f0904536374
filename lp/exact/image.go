package exact

import (
	"context"
	"math"
	"math/big"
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
