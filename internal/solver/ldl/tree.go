package ldl

import "slices"

const (
	// A subtree with over one part in mostParts of the work belongs to the trunk.
	mostParts = 12
	// A part does at least leastWork, some ten microseconds.
	leastWork = 20_000
	// The trunk takes over a subtree's last front whole, so it keeps the subtrees
	// whose work is less than handOverCost times that.
	handOverCost = 4
)

// pivotWork is about what a pivot costs a factorisation and two solves, in nanoseconds.
func pivotWork(height int32) float64 { return multiplications(height)/3 + 6*float64(height) + 100 }

// eliminationTree returns each pivot's parent.
func eliminationTree(m *Matrix, order []int32) []int32 {
	position := inverse(order)
	parent, ancestor := make([]int32, len(order)), make([]int32, len(order))
	for k := range int32(len(order)) {
		parent[k], ancestor[k] = none, none
		columns, _ := m.Row(order[k])
		for _, i := range columns {
			for j := position[i]; j < k; {
				next := ancestor[j]
				if ancestor[j] = k; next == none {
					parent[j] = k
					break
				}
				j = next
			}
		}
	}
	return parent
}

// subtree is a pivot with all below it.
type subtree struct {
	work float64
	// size leaves out the subtrees that are detached, for the parts.
	size     int32
	detached bool
	// place is the pivot's new number, and vacancy the end of its next child's run.
	place, vacancy int32
}

// arrange renumbers the pivots: first the subtrees of the parts, and then the trunk.
// Each is in postorder, with a pivot's latest child, which is the likeliest to share
// its front, just before it. It returns where each part ends.
func arrange(order, parent, heights []int32) (newOrder, newParent, ends []int32) {
	subtrees, most := detach(parent, heights)
	var next int32
	partWork := 0.0
	for k := range slices.Backward(subtrees) {
		if s := &subtrees[k]; s.detached {
			next += s.size
			s.place = next - 1
			if partWork += s.work; partWork >= most/2 {
				ends, partWork = append(ends, next), 0
			}
		}
	}
	if partWork > 0 {
		ends = append(ends, next)
	}
	newOrder, newParent = make([]int32, len(order)), make([]int32, len(order))
	root := subtree{place: none, vacancy: int32(len(order))}
	for k, p := range slices.Backward(parent) {
		s, above := &subtrees[k], &root
		if p != none {
			above = &subtrees[p]
		}
		if !s.detached {
			s.place = above.vacancy - 1
			above.vacancy -= s.size
		}
		s.vacancy = s.place
		newOrder[s.place], newParent[s.place] = order[k], above.place
	}
	return newOrder, newParent, append(ends, int32(len(order)))
}

// detach chooses the parts' subtrees, and returns the most work that one may have.
func detach(parent, heights []int32) (subtrees []subtree, most float64) {
	subtrees = make([]subtree, len(parent))
	total := 0.0
	for k, p := range parent {
		subtrees[k].work += pivotWork(heights[k])
		if total += pivotWork(heights[k]); p != none {
			subtrees[p].work += subtrees[k].work
		}
	}
	most = max(total/mostParts, 2*leastWork)
	for k, p := range parent {
		s := &subtrees[k]
		s.size++
		s.detached = s.work <= most && s.work > handOverCost*pivotWork(heights[k]) && (p == none || subtrees[p].work > most)
		if p != none && !s.detached {
			subtrees[p].size += s.size
		}
	}
	return subtrees, most
}
