package verify

import "tmecor/game"

// sequence numbers a list of all one team's moves on the way to a node. It is
// greater than the number of any of its prefixes.
type sequence int32

const (
	empty     sequence = 0
	unreached sequence = -1
)

// point is a decision point: a sequence and an infoset at which the team can
// move next. Its actions lead to the sequences from first up to end.
type point struct {
	parent     sequence
	infoset    game.Infoset
	first, end sequence
}

// tree holds one team's sequences.
type tree struct {
	// next lists the points that follow each sequence.
	next [][]*point
	// last is the point at which each sequence makes its last move.
	last []*point
	// points lists the points of each infoset.
	points [][]*point
	index  map[[2]int32]*point
}

func newTree(infosets int) *tree {
	return &tree{
		next:   [][]*point{nil},
		last:   []*point{nil},
		points: make([][]*point, infosets),
		index:  map[[2]int32]*point{},
	}
}

// point finds or adds the point at an infoset after a sequence.
func (t *tree) point(parent sequence, infoset game.Infoset, actions int) *point {
	key := [2]int32{int32(parent), int32(infoset)}
	if p := t.index[key]; p != nil {
		return p
	}
	first := sequence(len(t.next))
	p := &point{parent, infoset, first, first + sequence(actions)}
	t.index[key] = p
	t.next[parent] = append(t.next[parent], p)
	t.points[infoset] = append(t.points[infoset], p)
	for range actions {
		t.next, t.last = append(t.next, nil), append(t.last, p)
	}
	return p
}

// actions returns the number of actions at an infoset that has a point.
func (t *tree) actions(infoset game.Infoset) int {
	p := t.points[infoset][0]
	return int(p.end - p.first)
}

// moves lists the moves of a sequence, the last one first.
func (t *tree) moves(s sequence) []Move {
	var moves []Move
	for ; s != empty; s = t.last[s].parent {
		moves = append(moves, Move{t.last[s].infoset, int(s - t.last[s].first)})
	}
	return moves
}
