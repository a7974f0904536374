package exact

import (
	"context"
	"math"
	"slices"
)

const (
	// negligible is the size below which a computed float is taken for rounding noise.
	negligible = 1e-14
	// minFactorPivot is the size below which a pivot makes a basis singular in floating point.
	minFactorPivot = 1e-11
	// pivotThreshold is the least ratio of a pivot to the largest entry of its row. It trades sparsity for accuracy.
	pivotThreshold = 0.1
	// maxUpdates is how many exchanges the factors absorb before their growth and error call for new ones.
	maxUpdates = 100
	// updateTolerance is how far an update's pivot may differ, relatively, from the same number found another way.
	updateTolerance = 1e-7
)

// floatField is floating-point arithmetic for elimination.
type floatField struct{}

func (floatField) inverse(a float64) float64 { return 1 / a }

func (floatField) scale(values []float64, factor float64) {
	for k := range values {
		values[k] *= factor
	}
}

func (floatField) eliminate(values []float64, cols []int32, pivotRow []float64, multiple float64) {
	for k, j := range cols {
		value := values[k] - multiple*pivotRow[j]
		if math.Abs(value) < negligible*math.Abs(values[k]) {
			value = 0
		}
		values[k] = value
	}
}

func (floatField) stable(pivot float64, row []float64) bool {
	limit := math.Abs(pivot) / pivotThreshold
	return math.Abs(pivot) >= minFactorPivot && !slices.ContainsFunc(row, func(v float64) bool { return math.Abs(v) > limit })
}

// A floatLU is a basis factorised in floating point, with Forrest and Tomlin's updates.
//
// Each basic variable has a slot, at first the number of its pivot. An exchange retires the leaving variable's slot
// and gives the entering one a new slot at the end, which keeps U triangular without moving any of it.
// Vectors indexed by slot have room for maxUpdates more slots than rows.
type floatLU struct {
	basic     []int32 // by slot; a retired slot keeps its old variable
	slotOfRow []int32
	scale     []float64 // the inverse of D

	lower     sparse[float64] // L's columns that have entries
	lowerSlot []int32
	upper     sparse[float64] // U by columns
	inverse   []float64       // of U's diagonal, and 0 for a retired slot
	combined  sparse[float64] // for each new slot, the combination of older rows that is its row

	spike, leavingRow []float64 // halfway results of the last solves, which the next update needs
}

// newFloatLU factorises a basis, replacing dependent columns by slacks.
func newFloatLU(ctx context.Context, matrix *sparse[float64], basic []int32, rows int) (*floatLU, error) {
	cols := matrix.lines() - rows
	for attempt := 0; ; attempt++ {
		f, err := factorise(ctx, floatField{}, matrix.pick(basic), rows)
		if err != nil {
			return nil, err
		}
		if len(f.row) == rows && len(basic) == rows {
			return updatable(f, basic), nil
		}
		if attempt > rows {
			return nil, ErrSingular
		}
		basic = f.completed(basic, rows, cols)
	}
}

func updatable(f *factors[float64], basic []int32) *floatLU {
	rows := len(basic)
	lu := &floatLU{
		basic: gather(basic, f.col), slotOfRow: invert(f.row), scale: f.inverse,
		lower: sparse[float64]{[]int32{0}, f.lower.index, f.lower.value},
		upper: f.upper.transpose(rows), inverse: slices.Repeat([]float64{1}, rows),
		combined: newSparse[float64](maxUpdates, rows),
		spike:    make([]float64, rows+maxUpdates), leavingRow: make([]float64, rows+maxUpdates),
	}
	for slot := range rows {
		if end := f.lower.start[slot+1]; end > f.lower.start[slot] {
			lu.lower.start, lu.lowerSlot = append(lu.lower.start, end), append(lu.lowerSlot, int32(slot))
		}
	}
	return lu
}

func (lu *floatLU) updates() int { return lu.combined.lines() }

func (lu *floatLU) retired(slot int) bool { return lu.inverse[slot] == 0 }

func dot(index []int32, value, w []float64) float64 {
	sum := 0.0
	value = value[:len(index)]
	for k, i := range index {
		sum += value[k] * w[i]
	}
	return sum
}

func addMultiple(w []float64, multiple float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, i := range index {
		w[i] += multiple * value[k]
	}
}

// solve sets w, by slot, to the solution of B w = a for a sparse a. It appends the slots where w is not 0 to support.
func (lu *floatLU) solve(w []float64, support []int32, rows []int32, values []float64) []int32 {
	clear(w)
	for k, i := range rows {
		w[lu.slotOfRow[i]] = values[k]
	}
	for line, slot := range lu.lowerSlot {
		if x := w[slot]; x != 0 {
			index, value := lu.lower.line(line)
			addMultiple(w, -x, index, value)
		}
	}
	for slot, scale := range lu.scale {
		w[slot] *= scale
	}
	for update := range lu.updates() {
		index, value := lu.combined.line(update)
		w[len(lu.scale)+update] = dot(index, value, w)
	}
	copy(lu.spike, w)
	for slot := len(lu.inverse) - 1; slot >= 0; slot-- {
		if w[slot] == 0 {
			continue
		}
		x := w[slot] * lu.inverse[slot]
		if math.Abs(x) < negligible {
			w[slot] = 0
			continue
		}
		w[slot], support = x, append(support, int32(slot))
		index, value := lu.upper.line(slot)
		addMultiple(w, -x, index, value)
	}
	return support
}

// solveTransposed sets y, by row, to the solution of Bᵀ y = w. It destroys w, which is by slot and 0 before first.
func (lu *floatLU) solveTransposed(y, w []float64, first int) {
	for slot := first; slot < len(lu.inverse); slot++ {
		index, value := lu.upper.line(slot)
		w[slot] = (w[slot] - dot(index, value, w)) * lu.inverse[slot]
	}
	copy(lu.leavingRow, w)
	for update := lu.updates() - 1; update >= 0; update-- {
		if x := w[len(lu.scale)+update]; x != 0 {
			index, value := lu.combined.line(update)
			addMultiple(w, x, index, value)
		}
	}
	for slot, scale := range lu.scale {
		w[slot] *= scale
	}
	for line := len(lu.lowerSlot) - 1; line >= 0; line-- {
		index, value := lu.lower.line(line)
		w[lu.lowerSlot[line]] -= dot(index, value, w)
	}
	for i, slot := range lu.slotOfRow {
		y[i] = w[slot]
	}
}

// exchange replaces the variable in a slot. The last solve must have been for the entering column, giving pivot in
// that slot, and the last transposed solve for the slot's unit vector. It reports whether the factors are still fit.
func (lu *floatLU) exchange(slot int, entering int32, pivot float64) bool {
	diagonal, unit := 0.0, 1/lu.inverse[slot]
	for s := slot; s < len(lu.inverse); s++ {
		if weight := lu.leavingRow[s] * unit; math.Abs(weight) > negligible {
			lu.combined.add(int32(s), weight)
			diagonal += weight * lu.spike[s]
		}
	}
	lu.combined.endLine()
	lu.inverse[slot] = 0
	for s, x := range lu.spike[:len(lu.inverse)] {
		if math.Abs(x) > negligible && !lu.retired(s) {
			lu.upper.add(int32(s), x)
		}
	}
	lu.upper.endLine()
	lu.basic, lu.inverse = append(lu.basic, entering), append(lu.inverse, 1/(pivot*unit))
	return lu.updates() < maxUpdates && math.Abs(diagonal/(pivot*unit)-1) < updateTolerance
}
