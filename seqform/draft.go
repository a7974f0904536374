package seqform

import (
	"slices"

	"tmecor/game"
)

// draft is a team's tree in order of discovery, before it is pruned and laid out.
type draft struct {
	points []draftPoint
	// node holds a witness for each sequence.
	node []game.Node
	// recent caches each infoset's latest point, which usually is its only one.
	recent []Point
	// displaced holds the points that have been pushed out of recent.
	displaced map[pointKey]Point
}

type pointKey struct {
	parent  Sequence
	infoset game.Infoset
}

type draftPoint struct {
	pointKey
	first, end Sequence
}

const noPoint Point = -1

func newDraft(infosets int) *draft {
	return &draft{
		node:      []game.Node{game.Root},
		recent:    slices.Repeat([]Point{noPoint}, infosets),
		displaced: map[pointKey]Point{},
	}
}

// extend returns the sequence of the first action at an infoset after parent.
func (d *draft) extend(parent Sequence, infoset game.Infoset, children []game.Node) Sequence {
	key := pointKey{parent, infoset}
	if p := d.recent[infoset]; p != noPoint {
		if d.points[p].parent == parent {
			return d.points[p].first
		}
		if known, ok := d.displaced[key]; ok {
			return d.points[known].first
		}
		d.displaced[d.points[p].pointKey] = p
	}
	// Append would grow a long slice by only a quarter, and copy it four times as much.
	if len(d.points) == cap(d.points) {
		d.points, d.node = slices.Grow(d.points, len(d.points)), slices.Grow(d.node, len(d.node))
	}
	first := Sequence(len(d.node))
	d.node = append(d.node, children...)
	d.recent[infoset] = Point(len(d.points))
	d.points = append(d.points, draftPoint{key, first, Sequence(len(d.node))})
	return first
}

// finish drops the points with no paid sequence below them and lays the rest
// out breadth first. It also returns each kept sequence's new number.
func (d *draft) finish(paid []bool) (*Tree, []Sequence) {
	live := slices.Clone(paid)
	firstKept := slices.Repeat([]Point{noPoint}, len(d.node))
	nextKept := make([]Point, len(d.points))
	points, sequences := 0, 1
	for p, point := range slices.Backward(d.points) {
		if slices.Contains(live[point.first:point.end], true) {
			points, sequences = points+1, sequences+int(point.end-point.first)
			live[point.parent] = true
			nextKept[p], firstKept[point.parent] = firstKept[point.parent], Point(p)
		}
	}

	t := &Tree{
		firstPoint: make([]Point, 0, sequences+1), firstSequence: make([]Sequence, 0, points+1),
		infoset: make([]game.Infoset, 0, points), parent: make([]Sequence, 0, points),
		node: make([]game.Node, 0, sequences), paid: make([]bool, 0, sequences),
		origin: append(make([]Point, 0, sequences), noPoint),
	}
	renumbered := make([]Sequence, len(d.node))
	queue := append(make([]Sequence, 0, sequences), Empty)
	for s := Empty; int(s) < len(queue); s++ {
		old := queue[s]
		renumbered[old] = s
		t.node = append(t.node, d.node[old])
		t.paid = append(t.paid, paid[old])
		t.firstPoint = append(t.firstPoint, Point(len(t.infoset)))
		for p := firstKept[old]; p != noPoint; p = nextKept[p] {
			t.firstSequence = append(t.firstSequence, Sequence(len(queue)))
			for child := d.points[p].first; child < d.points[p].end; child++ {
				queue = append(queue, child)
				t.origin = append(t.origin, Point(len(t.infoset)))
			}
			t.infoset = append(t.infoset, d.points[p].infoset)
			t.parent = append(t.parent, s)
		}
	}
	t.firstPoint = append(t.firstPoint, Point(len(t.infoset)))
	t.firstSequence = append(t.firstSequence, Sequence(len(queue)))
	return t, renumbered
}
