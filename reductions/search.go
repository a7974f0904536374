package reductions

import (
	"context"
	"slices"
)

const (
	// searchSteps is about half a second's work. It settles most formulas of a
	// hundred variables, far beyond those whose games can be solved.
	searchSteps = 100_000_000
	// stepsPerPoll makes the cost of looking for a cancellation vanish.
	stepsPerPoll = 1 << 20
)

// budget counts work, so that where a search gives up does not depend on the machine.
type budget struct {
	ctx       context.Context
	spent     int
	nextPoll  int
	exhausted bool
}

// spend reports whether the search may go on.
func (b *budget) spend(steps int) bool {
	if b.spent += steps; b.spent >= b.nextPoll {
		b.nextPoll = b.spent + stepsPerPoll
		b.exhausted = b.spent > searchSteps || b.ctx.Err() != nil
	}
	return !b.exhausted
}

// search enumerates assignments, the lexicographically last first, skipping
// those that falsify too many clauses.
type search struct {
	budget
	clauses [][]int
	// containing lists the clauses of each literal, at its variable and action.
	containing [][2][]int
	// unfalsified counts each clause's literals that are true or unassigned.
	unfalsified []int
	falsified   int
	// holding has, at each variable, its true literal or 0.
	holding []int
	trail   []int
}

func newSearch(ctx context.Context, variables int, clauses [][]int) *search {
	s := &search{
		budget:      budget{ctx: ctx},
		clauses:     clauses,
		containing:  make([][2][]int, variables+1),
		unfalsified: make([]int, len(clauses)),
		holding:     make([]int, variables+1),
	}
	for i, clause := range clauses {
		if s.unfalsified[i] = len(clause); len(clause) == 0 {
			s.falsified++
		}
		for _, literal := range clause {
			list := &s.containing[variableOf(literal)][actionFor(literal)]
			*list = append(*list, i)
		}
	}
	return s
}

// harmedBy lists the clauses that lose a literal when this one holds.
func (s *search) harmedBy(literal int) []int {
	return s.containing[variableOf(literal)][actionFor(-literal)]
}

func (s *search) assign(literal int) {
	s.holding[variableOf(literal)] = literal
	s.trail = append(s.trail, literal)
	s.spend(1 + 3*len(s.harmedBy(literal))) // To assign, propagate and undo.
	for _, clause := range s.harmedBy(literal) {
		if s.unfalsified[clause]--; s.unfalsified[clause] == 0 {
			s.falsified++
		}
	}
}

func (s *search) undo(keep int) {
	for _, literal := range s.trail[keep:] {
		s.holding[variableOf(literal)] = 0
		for _, clause := range s.harmedBy(literal) {
			if s.unfalsified[clause]++; s.unfalsified[clause] == 1 {
				s.falsified--
			}
		}
	}
	s.trail = s.trail[:keep]
}

// propagate assigns what the trail from start on forces once no more clauses may fail.
func (s *search) propagate(start, allowed int) {
	for at := start; at < len(s.trail) && s.falsified == allowed; at++ {
		for _, clause := range s.harmedBy(s.trail[at]) {
			if s.unfalsified[clause] != 1 {
				continue
			}
			for _, literal := range s.clauses[clause] {
				if s.holding[variableOf(literal)] == 0 {
					s.assign(literal)
				}
			}
			s.spend(len(s.clauses[clause]))
		}
	}
}

// last returns the last assignment that extends the trail and falsifies at most
// allowed clauses. If it finds none, that is a proof unless the budget is exhausted.
func (s *search) last(allowed int) (assignment []int, found bool) {
	keep := len(s.trail)
	defer s.undo(keep)
	if !s.extend(1, allowed) {
		return nil, false
	}
	s.spend(len(s.holding))
	return slices.Clone(s.holding[1:]), true
}

func (s *search) extend(variable, allowed int) bool {
	for variable < len(s.holding) && s.holding[variable] != 0 && s.spend(1) {
		variable++
	}
	if s.falsified > allowed || !s.spend(1) {
		return false
	}
	if variable == len(s.holding) {
		return true
	}
	keep := len(s.trail)
	for _, literal := range [2]int{variable, -variable} {
		s.assign(literal)
		s.propagate(keep, allowed)
		if s.extend(variable+1, allowed) {
			return true
		}
		s.undo(keep)
	}
	return false
}
