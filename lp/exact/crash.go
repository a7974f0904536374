package exact

import (
	"math"
	"slices"
)

// minCrashPivot keeps a first basis well conditioned, given that the image's entries are scaled to about 1.
const minCrashPivot = 0.01

// crashEquations returns a triangular basis, by row, in which as many equations as possible have a column in place
// of their fixed slack. It repeatedly takes a column with one entry in the equations left, free columns first.
// On flow constraints that picks one action at each decision, which is feasible.
func (s *simplex) crashEquations() []int32 {
	basic, open, count := make([]int32, s.rows), make([]bool, s.rows), make([]int, s.cols)
	for i := range basic {
		basic[i], open[i] = int32(s.cols+i), s.kinds[s.cols+i] == fixed
		if cols, _ := s.columnsIn(int32(i)); open[i] {
			for _, j := range cols {
				count[j]++
			}
		}
	}
	var ready [2][]int32 // by kind: boundedBelow, free
	offer := func(j int32) {
		if count[j] == 1 {
			ready[s.kinds[j]] = append(ready[s.kinds[j]], j)
		}
	}
	for j := range count {
		offer(int32(j))
	}
	for len(ready[free])+len(ready[boundedBelow]) > 0 {
		queue := &ready[free]
		if len(*queue) == 0 {
			queue = &ready[boundedBelow]
		}
		j := (*queue)[0]
		*queue = (*queue)[1:]
		index, value := s.matrix.line(int(j))
		k := slices.IndexFunc(index, func(i int32) bool { return open[i] })
		if k < 0 || math.Abs(value[k]) < minCrashPivot {
			continue
		}
		basic[index[k]], open[index[k]] = j, false
		others, _ := s.columnsIn(index[k])
		for _, other := range others {
			count[other]--
			offer(other)
		}
	}
	return basic
}

// columnsIn returns row i without its slack.
func (s *simplex) columnsIn(i int32) ([]int32, []float64) {
	index, value := s.byRow.line(int(i))
	return index[:len(index)-1], value[:len(value)-1]
}

// crashInequalities adds free columns to the current basis, which is also given by row. A free column is ready once
// it is the last one left in every inequality that bounds it from one side, and then replaces the tightest one's slack.
// On value constraints that is a best response by backward induction, which is feasible.
func (s *simplex) crashInequalities(basic []int32) {
	waiting := func(j int32) bool { return s.kinds[j] == free && !s.isBasic[j] }
	count, queue := make([]int, s.rows), []int32(nil)
	for j := range int32(s.cols) {
		if index, _ := s.matrix.line(int(j)); waiting(j) {
			queue = append(queue, j)
			for _, i := range index {
				count[i]++
			}
		}
	}
	for next := 0; next < len(queue); next++ {
		j := queue[next]
		if !waiting(j) {
			continue
		}
		row, x := s.tightestRow(j, count)
		if row == none {
			continue
		}
		basic[row], s.isBasic[j] = j, true
		index, value := s.matrix.line(int(j))
		for k, i := range index {
			s.x[s.cols+int(i)] += x * value[k]
			if count[i]--; count[i] == 1 {
				others, _ := s.columnsIn(i)
				queue = append(queue, others[slices.IndexFunc(others, waiting)])
			}
		}
	}
}

// tightestRow returns the row that a ready free column should take, and its value there; or else none.
// count holds the number of free columns left in each row.
func (s *simplex) tightestRow(j int32, count []int) (row int32, x float64) {
	index, value := s.matrix.line(int(j))
	row = none
	most := 0
	for _, side := range [...]float64{1, -1} {
		tightest, need, bounds := int32(none), math.Inf(-1), 0
		for k, i := range index {
			slack, rate := s.cols+int(i), side*value[k]
			if rate < minCrashPivot || !s.isBasic[slack] {
				continue
			}
			if count[i] > 1 {
				bounds = 0
				break
			}
			if step := (s.bound[slack] - s.x[slack]) / rate; step > need {
				tightest, need = i, step
			}
			bounds++
		}
		if bounds > most {
			row, x, most = tightest, side*need, bounds
		}
	}
	return row, x
}
