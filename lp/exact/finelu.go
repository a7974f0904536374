package exact

import (
	"context"
	"slices"
)

// fineField is fine arithmetic for elimination.
type fineField[M mantissa] struct{}

func (fineField[M]) inverse(a fine[M]) fine[M] { return a.inverse() }

func (fineField[M]) scale(values []fine[M], factor fine[M]) {
	for k, value := range values {
		values[k].setProduct(&factor, &value)
	}
}

func (fineField[M]) eliminate(values []fine[M], cols []int32, pivotRow []fine[M], multiple fine[M]) {
	for k, j := range cols {
		if !pivotRow[j].isZero() {
			values[k].subtractProduct(&multiple, &pivotRow[j])
		}
	}
}

// stable accepts any pivot: sizes mean nothing in a matrix that no scaling suits, and there are bits to spare.
func (fineField[M]) stable(fine[M], []fine[M]) bool { return true }

// A fineLU is a basis factorised in fine numbers, with its exchanges since in product form.
// Each basic variable has a slot, at first the number of its pivot.
type fineLU[M mantissa] struct {
	*factors[fine[M]]
	basic, slotOfRow []int32
	// Each exchange has a slot, the inverse of its pivot, and the rest of its column.
	slots    []int32
	inverses []fine[M]
	columns  sparse[fine[M]]
}

// factorise starts again from a basis, replacing dependent columns by slacks.
func (lu *fineLU[M]) factorise(ctx context.Context, matrix *sparse[fine[M]], basic []int32, rows int) error {
	for {
		f, err := factorise(ctx, fineField[M]{}, matrix.pick(basic), rows)
		if err != nil {
			return err
		}
		if len(f.row) == rows && len(basic) == rows {
			lu.factors, lu.basic, lu.slotOfRow = f, gather(basic, f.col), invert(f.row)
			lu.slots, lu.inverses = lu.slots[:0], lu.inverses[:0]
			lu.columns = sparse[fine[M]]{[]int32{0}, lu.columns.index[:0], lu.columns.value[:0]}
			return nil
		}
		basic = f.completed(basic, rows, matrix.lines()-rows)
	}
}

// solve turns w, by the slots of the rows, into the solution of B x = w, by slot.
func (lu *fineLU[M]) solve(w []fine[M]) {
	lu.substitute(&lu.lower, &lu.upper, w)
	for k, slot := range lu.slots {
		if x := w[slot]; !x.isZero() {
			w[slot].setProduct(&lu.inverses[k], &x)
			scatter(w, &lu.columns, k, &w[slot])
		}
	}
}

// solveTransposed turns w, by slot, into the solution of Bᵀ y = w, by the slots of the rows.
func (lu *fineLU[M]) solveTransposed(w []fine[M]) {
	for k, slot := range slices.Backward(lu.slots) {
		x := w[slot]
		subtractLine(&x, &lu.columns, k, w)
		w[slot].setProduct(&lu.inverses[k], &x)
	}
	lu.substitute(&lu.upper, &lu.lower, w)
}

// substitute is as that of a primeField.
func (lu *fineLU[M]) substitute(lower, upper *sparse[fine[M]], w []fine[M]) {
	for k := range w {
		if !w[k].isZero() {
			x := w[k]
			scatter(w, lower, k, &x)
			w[k].setProduct(&lu.inverse[k], &x)
		}
	}
	for k := len(w) - 1; k >= 0; k-- {
		subtractLine(&w[k], upper, k, w)
	}
}

// exchange gives a slot to the variable whose solved column is given.
func (lu *fineLU[M]) exchange(slot, entering int32, column []fine[M]) {
	for i := range column {
		if int32(i) != slot && !column[i].isZero() {
			lu.columns.add(int32(i), column[i])
		}
	}
	lu.columns.endLine()
	lu.basic[slot], lu.slots, lu.inverses = entering, append(lu.slots, slot), append(lu.inverses, column[slot].inverse())
}

// worn reports whether the exchanges hold twice as much as the factors. Four times was no faster.
func (lu *fineLU[M]) worn() bool {
	return len(lu.columns.index) > 2*(len(lu.lower.index)+len(lu.upper.index)+len(lu.basic))
}

// scatter subtracts a multiple of a matrix's line from w.
func scatter[M mantissa](w []fine[M], matrix *sparse[fine[M]], line int, multiple *fine[M]) {
	index, value := matrix.line(line)
	for k, i := range index {
		w[i].subtractProduct(&value[k], multiple)
	}
}

// subtractLine subtracts from x the product of a matrix's line and w.
func subtractLine[M mantissa](x *fine[M], matrix *sparse[fine[M]], line int, w []fine[M]) {
	for k := matrix.start[line]; k < matrix.start[line+1]; k++ {
		if y := &w[matrix.index[k]]; !y.isZero() {
			x.subtractProduct(&matrix.value[k], y)
		}
	}
}
