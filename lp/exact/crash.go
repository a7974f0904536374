package exact

import (
	"math"
	"slices"
)

// minCrashPivot keeps a first basis well conditioned, given that the image's entries are scaled to about 1.
const minCrashPivot = 0.01

// crash returns a triangular first basis that gives as many equations as it can a column in place of the fixed slack.
// It repeatedly takes a column with one entry in the equations left, free columns first. On flow constraints that
// picks one action at each decision, which is feasible.
func (s *simplex) crash() []int32 {
	basic := make([]int32, s.rows)
	open := make([]bool, s.rows)
	for i := range basic {
		basic[i], open[i] = int32(s.cols+i), s.kinds[s.cols+i] == fixed
	}
	count := make([]int, s.cols)
	var ready [2][]int32 // by kind: boundedBelow, free
	adjust := func(j int32, change int) {
		if count[j] += change; count[j] == 1 {
			ready[s.kinds[j]] = append(ready[s.kinds[j]], j)
		}
	}
	for j := range s.cols {
		index, _ := s.matrix.line(j)
		entries := 0
		for _, i := range index {
			if open[i] {
				entries++
			}
		}
		adjust(int32(j), entries)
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
		others, _ := s.byRow.line(int(index[k]))
		for _, other := range others[:len(others)-1] { // the last is the slack
			adjust(other, -1)
		}
	}
	return basic
}
