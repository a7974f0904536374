package exact

import "math/big"

// A kind is the range of a variable.
type kind uint8

const (
	boundedBelow kind = iota
	free
	fixed
)

// allows reports whether a variable of this kind may have a value of the given sign.
func (k kind) allows(sign int) bool {
	return sign == 0 || k == free || k == boundedBelow && sign > 0
}

// improvedBy reports whether a nonbasic variable whose reduced cost has the given sign should move.
func (k kind) improvedBy(sign int) bool { return sign != 0 && k.allows(-sign) }

// A program is a checked Problem with the slacks written out as variables after the columns.
type program struct {
	rows, cols int
	matrix     sparse[*big.Int] // a line for each variable, without zeros
	cost, rhs  []*big.Int
	kinds      []kind
	scaling
}

func newProgram(p *Problem) (*program, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	rows, cols := len(p.RHS), len(p.Cost)
	lp := &program{
		rows: rows, cols: cols,
		matrix:  newSparse[*big.Int](cols+rows, len(p.Index)+rows),
		cost:    zeros(cols + rows),
		rhs:     zeros(rows),
		kinds:   make([]kind, cols+rows),
		scaling: givenScaling(p),
	}
	for j := range cols {
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			if orZero(p.Value[k]).Sign() != 0 {
				lp.matrix.add(p.Index[k], p.Value[k])
			}
		}
		lp.matrix.endLine()
		lp.cost[j] = orZero(p.Cost[j])
		if marked(p.Free, j) {
			lp.kinds[j] = free
		}
	}
	for i := range rows {
		lp.matrix.add(int32(i), minusOne)
		lp.matrix.endLine()
		lp.rhs[i] = orZero(p.RHS[i])
		if !marked(p.Inequality, i) {
			lp.kinds[cols+i] = fixed
		}
	}
	return lp, nil
}

// An accumulator sums products without allocating for each.
type accumulator struct {
	sum, product big.Int
}

// deficit returns target·x.Den - Σ value[k]·x.Num[index[k]]. The result lasts until the next call.
func (a *accumulator) deficit(target *big.Int, index []int32, value []*big.Int, x Vector) *big.Int {
	a.sum.Mul(target, x.Den)
	for k, i := range index {
		switch coefficient := value[k]; {
		case x.Num[i].Sign() == 0:
		case len(coefficient.Bits()) != 1 || coefficient.Bits()[0] != 1:
			a.sum.Sub(&a.sum, a.product.Mul(coefficient, x.Num[i]))
		case coefficient.Sign() > 0:
			a.sum.Sub(&a.sum, x.Num[i])
		default:
			a.sum.Add(&a.sum, x.Num[i])
		}
	}
	return &a.sum
}

// reducedCost returns the numerator, over y.Den, of variable v's reduced cost. It lasts until a's next use.
func (lp *program) reducedCost(a *accumulator, v int, cost []*big.Int, y Vector) *big.Int {
	index, value := lp.matrix.line(v)
	return a.deficit(cost[v], index, value, y)
}

// gather returns the elements of values at the given indices.
func gather[T any](values []T, indices []int32) []T {
	chosen := make([]T, len(indices))
	for k, i := range indices {
		chosen[k] = values[i]
	}
	return chosen
}
