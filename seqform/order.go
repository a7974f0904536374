package seqform

import (
	"cmp"
	"slices"

	"tmecor/game"
)

// order lists the draft's infosets so that each comes after all that precede it
// in some play. Where they form a cycle it breaks the cycle, and reports false.
func (d *draft) order() (order []game.Infoset, timeable bool) {
	lastMove := d.lastMoves()
	waiting := make([]int32, len(d.recent))
	successors := make([][]game.Infoset, len(d.recent))
	for _, point := range d.points {
		if point.parent != Empty {
			earlier := d.points[lastMove[point.parent]].infoset
			successors[earlier] = append(successors[earlier], point.infoset)
			waiting[point.infoset]++
		}
	}

	listed := make([]bool, len(d.recent))
	list := func(first game.Infoset) {
		next := len(order)
		order, listed[first] = append(order, first), true
		for ; next < len(order); next++ {
			for _, later := range successors[order[next]] {
				if waiting[later]--; waiting[later] == 0 && !listed[later] {
					order, listed[later] = append(order, later), true
				}
			}
		}
	}
	for _, point := range d.points {
		if !listed[point.infoset] && waiting[point.infoset] == 0 {
			list(point.infoset)
		}
	}
	timeable = true
	for _, point := range d.points {
		if !listed[point.infoset] {
			timeable = false
			list(point.infoset)
		}
	}
	return order, timeable
}

// lastMoves returns the point that ends each sequence.
func (d *draft) lastMoves() []Point {
	lastMove := make([]Point, len(d.node))
	for p, point := range d.points {
		for s := point.first; s < point.end; s++ {
			lastMove[s] = Point(p)
		}
	}
	return lastMove
}

// reorder returns a draft in which every sequence makes its moves in the given
// order of infosets, and moves the side's entries over to it. A pure strategy
// plays a sequence exactly when it makes all its moves, in whatever order, so
// the payoffs are unchanged and the new tree is timeable.
func (d *draft) reorder(order []game.Infoset, entries []entry, side game.Side) *draft {
	rank := make([]int, len(d.recent))
	for position, infoset := range order {
		rank[infoset] = position
	}
	lastMove := d.lastMoves()
	infosetOf := func(s Sequence) game.Infoset { return d.points[lastMove[s]].infoset }

	sorted := newDraft(len(d.recent))
	moved := map[Sequence]Sequence{}
	for i := range entries {
		old := entries[i].sequences[side]
		if _, known := moved[old]; !known {
			var prefixes []Sequence
			for s := old; s != Empty; s = d.points[lastMove[s]].parent {
				prefixes = append(prefixes, s)
			}
			slices.SortFunc(prefixes, func(a, b Sequence) int { return cmp.Compare(rank[infosetOf(a)], rank[infosetOf(b)]) })
			at := Empty
			for _, s := range prefixes {
				point := d.points[lastMove[s]]
				at = sorted.extend(at, point.infoset, make([]game.Node, point.end-point.first)) + s - point.first
			}
			moved[old], sorted.node[at] = at, d.node[old]
		}
		entries[i].sequences[side] = moved[old]
	}
	return sorted
}
