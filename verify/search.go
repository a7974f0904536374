package verify

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// maxSearchDepth keeps the search's recursion well inside Go's stack limit.
const maxSearchDepth = 1_000_000

// bestResponse returns the most that any pure strategy of a team gains. It uses
// the gains up.
func bestResponse(g *guard, t *tree, gains vector) *big.Rat {
	levels, timeable := t.levels()
	if !timeable {
		t, gains.numerators = t.sorted(g, levels, gains.numerators)
		levels, _ = t.levels()
	}
	f, root := newForest(g, t, levels, gains.numerators)
	s := &search{forest: f, memo: map[string]*big.Int{}, holder: make([]int32, len(f.sizes))}
	slices.Sort(root.next)
	for _, belief := range s.split(root.next) {
		root.gain.Add(root.gain, s.value(belief, 0))
	}
	return new(big.Rat).SetFrac(root.gain, gains.denominator)
}

// search finds the values of beliefs. A belief is an increasing list of the
// forks that the answers so far leave in play.
type search struct {
	*forest
	memo map[string]*big.Int
	key  []byte
	// holder is 0 between calls of split. Within one, it is 1 more than the
	// position of a fork that is linked to the question.
	holder []int32
}

// value returns the most that can be gained below a belief's forks.
func (s *search) value(belief []int32, depth int) *big.Int {
	s.key = s.key[:0]
	previous := int32(0)
	for _, f := range belief {
		s.key, previous = binary.AppendUvarint(s.key, uint64(f-previous)), f
	}
	if known := s.memo[string(s.key)]; known != nil {
		return known
	}
	if depth > maxSearchDepth {
		fail("%w: the search is over %d questions deep", ErrTooLarge, maxSearchDepth)
	}
	key := string(s.key)
	best := s.answer(belief, 0, depth)
	if other := s.answer(belief, 1, depth); other.Cmp(best) > 0 {
		best = other
	}
	s.memo[key] = best
	s.spendOn(best)
	return best
}

// answer returns a belief's value given the answer to its earliest question.
func (s *search) answer(belief []int32, answer, depth int) *big.Int {
	question := s.forks[belief[len(belief)-1]].question
	total := new(big.Int)
	var next []int32
	for _, f := range belief {
		if at := &s.forks[f]; at.question == question {
			total.Add(total, at.answers[answer].gain)
			next = append(next, at.answers[answer].next...)
		} else {
			next = append(next, f)
		}
	}
	slices.Sort(next)
	for _, part := range s.split(next) {
		total.Add(total, s.value(part, depth+1))
	}
	return total
}

// split divides a belief into parts that share no question, and so can be
// answered apart.
func (s *search) split(belief []int32) [][]int32 {
	groups := newPartition(len(belief))
	for i, f := range belief {
		for _, l := range s.forks[f].links {
			if holder := s.holder[l.question]; holder != 0 {
				groups.join(int32(i), holder-1)
			}
			s.holder[l.question] = int32(i) + 1
		}
	}
	parts := make([][]int32, len(belief))
	for i, f := range belief {
		for _, l := range s.forks[f].links {
			s.holder[l.question] = 0
		}
		s.spend(1 + len(s.forks[f].links)/itemBytes)
		leader := groups.leader(int32(i))
		parts[leader] = append(parts[leader], f)
	}
	return slices.DeleteFunc(parts, func(part []int32) bool { return part == nil })
}

// partition is a union-find forest.
type partition []int32

func newPartition(size int) partition {
	p := make(partition, size)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) leader(i int32) int32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) join(a, b int32) { p[p.leader(a)] = p.leader(b) }
