package seqform

import (
	"slices"

	"tmecor/game"
)

// Sequence identifies one of a team's joint sequences. A parent comes before
// its children.
type Sequence int32

// Empty is the sequence of a team that has not moved yet.
const Empty Sequence = 0

// Point identifies a decision point. The points that follow one sequence are
// consecutive, and so are the sequences that follow one point.
type Point int32

// Tree is one team's tree of sequences and decision points.
type Tree struct {
	firstPoint    []Point    // by sequence, with a sentinel
	firstSequence []Sequence // by point, with a sentinel
	infoset       []game.Infoset
	parent        []Sequence
	origin        []Point
	node          []game.Node
	paid          []bool
	order         []game.Infoset
	reordered     bool
}

// NumSequences returns the number of sequences, the empty one included.
func (t *Tree) NumSequences() int { return len(t.origin) }

// NumPoints returns the number of decision points.
func (t *Tree) NumPoints() int { return len(t.infoset) }

// Points returns the half-open range of points that follow s.
func (t *Tree) Points(s Sequence) (first, end Point) { return t.firstPoint[s], t.firstPoint[s+1] }

// Sequences returns the half-open range of sequences that follow p, in the
// order of its actions.
func (t *Tree) Sequences(p Point) (first, end Sequence) {
	return t.firstSequence[p], t.firstSequence[p+1]
}

// Infoset returns the infoset at which the team moves at p.
func (t *Tree) Infoset(p Point) game.Infoset { return t.infoset[p] }

// Parent returns the sequence that leads to p.
func (t *Tree) Parent(p Point) Sequence { return t.parent[p] }

// LastMove returns the point and action that end s, which must not be Empty.
func (t *Tree) LastMove(s Sequence) (Point, int) {
	p := t.origin[s]
	return p, int(s - t.firstSequence[p])
}

// Node returns a node that the team allows exactly when it plays s, which must
// be paid.
func (t *Tree) Node(s Sequence) game.Node { return t.node[s] }

// Paid reports whether the payoff matrix has an entry for s.
func (t *Tree) Paid(s Sequence) bool { return t.paid[s] }

// Order lists the team's infosets, each after all that precede it in the tree.
// It may include some whose points were all left out.
func (t *Tree) Order() []game.Infoset { return t.order }

// Reordered reports whether the team's infosets cannot be ordered in time, so
// that each sequence lists its moves by Order and not as they are played.
func (t *Tree) Reordered() bool { return t.reordered }

// PerfectRecall reports whether every infoset has a single point.
func (t *Tree) PerfectRecall() bool {
	if len(t.infoset) == 0 {
		return true
	}
	seen := make([]bool, slices.Max(t.infoset)+1)
	for _, infoset := range t.infoset {
		if seen[infoset] {
			return false
		}
		seen[infoset] = true
	}
	return true
}

// Uniform returns each sequence's probability when all actions are equally likely.
func (t *Tree) Uniform() []float64 {
	weights := make([]float64, t.NumSequences())
	weights[Empty] = 1
	for p, parent := range t.parent {
		first, end := t.Sequences(Point(p))
		for s := first; s < end; s++ {
			weights[s] = weights[parent] / float64(end-first)
		}
	}
	return weights
}
