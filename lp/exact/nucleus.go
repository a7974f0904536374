package exact

import (
	"context"
	"math"
	"slices"
)

const (
	// searchLines is how many lines with a usable pivot are compared. More finds little less fill.
	searchLines = 4
	// spareEntries is the room for fill that each line starts with, so that few have to move.
	spareEntries = 4
	// pivotsPerPoll spaces out the checks for cancellation.
	pivotsPerPoll = 16
)

// A nucleus is what remains of a matrix once its singletons are peeled. It is eliminated in Markowitz's order,
// which takes next the pivot that can cause the least fill. See Markowitz, "The elimination form of the inverse and
// its application to linear programming", 1957.
type nucleus[T scalar] struct {
	*elimination[T]
	colsOf, rowsOf           [][]int32 // the pattern by rows and by columns
	valuesOf                 [][]T     // beside colsOf
	rowsByCount, colsByCount buckets
	pivotRow                 []T    // the current pivot's row, spread out
	seen                     []bool // columns of the row being updated
	zero                     T
}

func newNucleus[T scalar](e *elimination[T]) *nucleus[T] {
	rows, cols := len(e.rowCount), len(e.colCount)
	n := &nucleus[T]{
		elimination: e,
		colsOf:      carve[int32](e.rowCount), valuesOf: carve[T](e.rowCount), rowsOf: carve[int32](e.colCount),
		rowsByCount: newBuckets(e.rowCount, max(rows, cols)), colsByCount: newBuckets(e.colCount, max(rows, cols)),
		pivotRow: make([]T, cols), seen: make([]bool, cols),
	}
	for i, count := range e.rowCount {
		if count <= 0 {
			continue
		}
		index, value := e.byRow.line(i)
		for k, j := range index {
			if e.colCount[j] != pivoted {
				n.colsOf[i], n.valuesOf[i] = append(n.colsOf[i], j), append(n.valuesOf[i], value[k])
				n.rowsOf[j] = append(n.rowsOf[j], int32(i))
			}
		}
	}
	return n
}

// carve returns an empty list for each count, all cut from one allocation.
func carve[T any](counts []int32) [][]T {
	total := 0
	for _, count := range counts {
		if count > 0 {
			total += int(count) + spareEntries
		}
	}
	arena := make([]T, total)
	lists := make([][]T, len(counts))
	for i, count := range counts {
		if count > 0 {
			room := count + spareEntries
			lists[i], arena = arena[:0:room], arena[room:]
		}
	}
	return lists
}

func (n *nucleus[T]) eliminate(ctx context.Context) error {
	for step := 0; ; step++ {
		if step%pivotsPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		best := n.choose()
		if best.fill == math.MaxInt {
			return nil
		}
		n.pivot(best.row, best.col)
	}
}

type pivotChoice struct {
	row, col int32
	fill     int
}

// choose searches the shortest lines. The fill is math.MaxInt if no stable pivot is left.
func (n *nucleus[T]) choose() pivotChoice {
	best := pivotChoice{fill: math.MaxInt}
	searched := 0
	enough := func(count int) bool {
		if best.fill != math.MaxInt {
			searched++
		}
		return searched >= searchLines || best.fill <= (count-1)*(count-1)
	}
	for count := 1; count < len(n.colsByCount.first); count++ {
		for j := n.colsByCount.first[count]; j != none; j = n.colsByCount.next[j] {
			for _, i := range n.rowsOf[j] {
				n.consider(&best, i, j)
			}
			if enough(count) {
				return best
			}
		}
		for i := n.rowsByCount.first[count]; i != none; i = n.rowsByCount.next[i] {
			for _, j := range n.colsOf[i] {
				n.consider(&best, i, j)
			}
			if enough(count) {
				return best
			}
		}
	}
	return best
}

func (n *nucleus[T]) consider(best *pivotChoice, i, j int32) {
	fill := (len(n.colsOf[i]) - 1) * (len(n.rowsOf[j]) - 1)
	if fill >= best.fill {
		return
	}
	row := n.valuesOf[i]
	pivot := row[slices.Index(n.colsOf[i], j)]
	if fill == 0 {
		row = nil
	}
	if n.field.stable(pivot, row) {
		*best = pivotChoice{i, j, fill}
	}
}

func (n *nucleus[T]) pivot(row, col int32) {
	pivot := n.take(row, col)
	for k, j := range n.colsOf[row] {
		n.upper.add(j, n.valuesOf[row][k])
		n.rowsOf[j] = without(n.rowsOf[j], row)
	}
	for _, i := range n.rowsOf[col] {
		if i != row {
			n.lower.add(i, n.take(i, col))
		}
	}
	step := len(n.row)
	n.record(row, col, pivot)
	n.rowsByCount.move(row, 0)
	n.colsByCount.move(col, 0)

	for k, j := range n.colsOf[row] {
		n.pivotRow[j] = n.valuesOf[row][k]
	}
	rows, multiples := n.lower.line(step)
	for k, i := range rows {
		if len(n.colsOf[row]) > 0 {
			n.makeRoom(i, n.colsOf[row])
			n.field.eliminate(n.valuesOf[i], n.colsOf[i], n.pivotRow, multiples[k])
			n.dropZeros(i)
		}
		n.rowsByCount.move(i, len(n.colsOf[i]))
	}
	for _, j := range n.colsOf[row] {
		n.pivotRow[j] = n.zero
		n.colsByCount.move(j, len(n.rowsOf[j]))
	}
}

// take removes column j's entry from row i, and returns it.
func (n *nucleus[T]) take(i, j int32) T {
	k := slices.Index(n.colsOf[i], j)
	value := n.valuesOf[i][k]
	n.colsOf[i], n.valuesOf[i] = removeAt(n.colsOf[i], k), removeAt(n.valuesOf[i], k)
	return value
}

// makeRoom gives row i a zero entry in each of the columns that it lacks.
func (n *nucleus[T]) makeRoom(i int32, cols []int32) {
	seen := n.seen
	for _, j := range cols {
		seen[j] = false
	}
	for _, j := range n.colsOf[i] {
		seen[j] = true
	}
	for _, j := range cols {
		if !seen[j] {
			n.colsOf[i], n.valuesOf[i] = append(n.colsOf[i], j), append(n.valuesOf[i], n.zero)
			n.rowsOf[j] = append(n.rowsOf[j], i)
		}
	}
}

func (n *nucleus[T]) dropZeros(i int32) {
	values := n.valuesOf[i]
	for k := len(values) - 1; k >= 0; k-- {
		if values[k] == n.zero {
			j := n.colsOf[i][k]
			n.rowsOf[j] = without(n.rowsOf[j], i)
			n.colsOf[i], n.valuesOf[i] = removeAt(n.colsOf[i], k), removeAt(n.valuesOf[i], k)
		}
	}
}

// removeAt removes an element by moving the last one into its place.
func removeAt[T any](list []T, k int) []T {
	last := len(list) - 1
	list[k] = list[last]
	return list[:last]
}

func without(list []int32, element int32) []int32 { return removeAt(list, slices.Index(list, element)) }

const none = -1

// buckets keeps lines in linked lists by their number of entries. Empty lines are in no list.
type buckets struct {
	first, next, previous, count []int32
}

func newBuckets(counts []int32, maxCount int) buckets {
	b := buckets{
		first: slices.Repeat([]int32{none}, maxCount+1),
		next:  make([]int32, len(counts)), previous: make([]int32, len(counts)), count: make([]int32, len(counts)),
	}
	for line, count := range counts {
		if count > 0 {
			b.move(int32(line), int(count))
		}
	}
	return b
}

func (b *buckets) move(line int32, count int) {
	if old := b.count[line]; old > 0 {
		previous, next := b.previous[line], b.next[line]
		if previous == none {
			b.first[old] = next
		} else {
			b.next[previous] = next
		}
		if next != none {
			b.previous[next] = previous
		}
	}
	b.count[line] = int32(count)
	if count > 0 {
		next := b.first[count]
		b.first[count], b.previous[line], b.next[line] = line, none, next
		if next != none {
			b.previous[next] = line
		}
	}
}
