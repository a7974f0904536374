package exact

import (
	"context"
	"slices"
)

// A scalar is a residue modulo a prime, a float, or a fine number. Its zero value is its only 0.
type scalar interface{ comparable }

// A field is the arithmetic that elimination needs. Its operations take whole lines, to spread the cost of a call.
type field[T scalar] interface {
	inverse(T) T
	// scale multiplies each value by factor.
	scale(values []T, factor T)
	// eliminate subtracts multiple·pivotRow[cols[k]] from each values[k], and leaves exactly 0 where they cancel.
	eliminate(values []T, cols []int32, pivotRow []T, multiple T)
	// stable reports whether pivot is safe to divide by, given the row that holds it (nil for a singleton).
	stable(pivot T, row []T) bool
}

// factors is B = L D U for a matrix B whose rows and columns are put in the order of their pivots.
// L and U have unit diagonals, which are not stored.
type factors[T scalar] struct {
	row, col     []int32   // of each pivot
	inverse      []T       // of each pivot
	lower, upper sparse[T] // L by columns and U by rows
}

// An elimination is a factorisation in progress.
type elimination[T scalar] struct {
	factors[T]
	field              field[T]
	byCol, byRow       sparse[T]
	rowCount, colCount []int32 // entries among the lines not yet pivoted, or pivoted
}

const pivoted = -1

// factorise eliminates a matrix given by columns, without zeros. It need not be square or regular: there are
// as many pivots as its rank. L and U are indexed by pivot, and usable, only if every row and column has a pivot.
func factorise[T scalar](ctx context.Context, f field[T], byCol sparse[T], rows int) (*factors[T], error) {
	e := &elimination[T]{field: f, byCol: byCol, byRow: byCol.transpose(rows)}
	e.row, e.col, e.inverse = make([]int32, 0, rows), make([]int32, 0, rows), make([]T, 0, rows)
	e.lower, e.upper = newSparse[T](rows, len(byCol.index)/2), newSparse[T](rows, len(byCol.index))
	e.rowCount, e.colCount = lineLengths(e.byRow.start), lineLengths(byCol.start)
	e.peelColumns()
	e.peelRows()
	if err := newNucleus(e).eliminate(ctx); err != nil {
		return nil, err
	}
	if len(e.row) == rows && byCol.lines() == rows {
		e.lower.renumber(invert(e.row))
		e.upper.renumber(invert(e.col))
	}
	done := e.factors
	return &done, nil
}

func lineLengths(start []int32) []int32 {
	lengths := make([]int32, len(start)-1)
	for i := range lengths {
		lengths[i] = start[i+1] - start[i]
	}
	return lengths
}

func invert(permutation []int32) []int32 {
	inverse := make([]int32, len(permutation))
	for k, i := range permutation {
		inverse[i] = int32(k)
	}
	return inverse
}

// peelColumns pivots on every column with one entry left, which needs no elimination.
func (e *elimination[T]) peelColumns() {
	e.peel(&e.byCol, &e.byRow, e.colCount, e.rowCount, &e.upper, func(col, row int32, pivot T) { e.record(row, col, pivot) })
}

// peelRows does the same for rows. It makes no new column singletons.
func (e *elimination[T]) peelRows() {
	e.peel(&e.byRow, &e.byCol, e.rowCount, e.colCount, &e.lower, e.record)
}

// peel pivots on the lines that have one entry left. The rest of each line that crosses one goes to factor.
func (e *elimination[T]) peel(lines, crossing *sparse[T], count, crossingCount []int32, factor *sparse[T],
	record func(line, cross int32, pivot T),
) {
	queue := make([]int32, 0, len(count))
	for line, entries := range count {
		if entries == 1 {
			queue = append(queue, int32(line))
		}
	}
	for next := 0; next < len(queue); next++ {
		line := queue[next]
		if count[line] != 1 {
			continue
		}
		index, value := lines.line(int(line))
		k := slices.IndexFunc(index, func(cross int32) bool { return crossingCount[cross] != pivoted })
		if !e.field.stable(value[k], nil) {
			continue
		}
		others, otherValues := crossing.line(int(index[k]))
		for at, other := range others {
			if other != line && count[other] != pivoted {
				factor.add(other, otherValues[at])
				if count[other]--; count[other] == 1 {
					queue = append(queue, other)
				}
			}
		}
		record(line, index[k], value[k])
	}
}

// record ends a pivot whose column and row have been added to lower and upper, and divides them by it.
func (e *elimination[T]) record(row, col int32, pivot T) {
	inverse := e.field.inverse(pivot)
	for _, factor := range [...]*sparse[T]{&e.lower, &e.upper} {
		factor.endLine()
		if _, values := factor.line(len(e.row)); len(values) > 0 {
			e.field.scale(values, inverse)
		}
	}
	e.row, e.col, e.inverse = append(e.row, row), append(e.col, col), append(e.inverse, inverse)
	e.rowCount[row], e.colCount[col] = pivoted, pivoted
}

// completed returns the variables whose columns got pivots, and the slacks of the rows that got none.
// They make a regular basis.
func (f *factors[T]) completed(basic []int32, rows, cols int) []int32 {
	covered := make([]bool, rows)
	for _, i := range f.row {
		covered[i] = true
	}
	mended := gather(basic, f.col)
	for i := range rows {
		if !covered[i] {
			mended = append(mended, int32(cols+i))
		}
	}
	return mended
}
