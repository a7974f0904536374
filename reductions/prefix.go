package reductions

import (
	"fmt"
	"slices"
	"strings"

	"tmecor/reductions/dimacs"
)

// twoLevel is a formula "for all outer variables there are inner ones such that
// the clauses hold". Variables are renumbered from 1, the outer ones first.
type twoLevel struct {
	// names holds each variable's number in the source.
	names   []int
	outer   int
	clauses [][]int
	notices []string
}

func (q *twoLevel) inner() int { return len(q.names) - q.outer }

func newTwoLevel(f *dimacs.Formula) (*twoLevel, error) {
	clauses, err := tidyClauses(f)
	if err != nil {
		return nil, err
	}
	prefix, err := fullPrefix(f)
	if err != nil {
		return nil, err
	}
	q := &twoLevel{}
	shape := describePrefix(prefix)
	if n := len(prefix); n > 1 && prefix[n-1].Universal {
		clauses, prefix = dropVariables(clauses, prefix[n-1].Variables), prefix[:n-1]
		q.notices = append(q.notices, "the innermost universal variables are dropped from the clauses, "+
			"which changes neither the formula's truth nor what the value means")
	}
	if len(prefix) > 0 && prefix[0].Universal {
		q.names, q.outer, prefix = prefix[0].Variables, len(prefix[0].Variables), prefix[1:]
	}
	if len(prefix) > 1 {
		return nil, fmt.Errorf("the formula's prefix is %s, but the qbf game takes forall-exists "+
			"(a variable without a quantifier is an outermost exists)", shape)
	}
	if len(prefix) == 1 {
		q.names = append(q.names, prefix[0].Variables...)
	}
	position := map[int]int{}
	for i, name := range q.names {
		position[name] = i + 1
	}
	q.clauses = renumber(clauses, func(v int) int { return position[v] })
	return q, nil
}

// fullPrefix returns alternating blocks that hold every variable in use.
func fullPrefix(f *dimacs.Formula) ([]dimacs.Block, error) {
	bound := make([]bool, f.Variables+1)
	for _, block := range f.Prefix {
		for _, v := range block.Variables {
			if v < 1 || v > f.Variables || bound[v] {
				return nil, fmt.Errorf("the prefix must name variables from 1 to %d at most once, but names %d", f.Variables, v)
			}
			bound[v] = true
		}
	}
	var free dimacs.Block
	for _, clause := range f.Clauses {
		for _, literal := range clause {
			if v := variableOf(literal); !bound[v] {
				bound[v] = true
				free.Variables = append(free.Variables, v)
			}
		}
	}
	slices.Sort(free.Variables)
	var prefix []dimacs.Block
	for _, block := range append([]dimacs.Block{free}, f.Prefix...) {
		if len(block.Variables) == 0 {
			continue
		}
		if n := len(prefix); n == 0 || prefix[n-1].Universal != block.Universal {
			prefix = append(prefix, dimacs.Block{Universal: block.Universal})
		}
		last := &prefix[len(prefix)-1]
		last.Variables = append(last.Variables, block.Variables...)
	}
	return prefix, nil
}

// maxBlocksShown keeps a message about a long prefix short.
const maxBlocksShown = 8

func describePrefix(prefix []dimacs.Block) string {
	if len(prefix) > maxBlocksShown {
		return fmt.Sprintf("%d alternating blocks", len(prefix))
	}
	words := make([]string, len(prefix))
	for i, block := range prefix {
		if words[i] = "exists"; block.Universal {
			words[i] = "forall"
		}
	}
	return strings.Join(words, "-")
}

// dropVariables is universal reduction on tidy clauses. A clause that holds a
// literal and its negation is always true, so it goes whole.
func dropVariables(clauses [][]int, variables []int) [][]int {
	dropped := map[int]bool{}
	for _, v := range variables {
		dropped[v] = true
	}
	var kept [][]int
	for _, clause := range clauses {
		tautology := false
		for i := 1; i < len(clause); i++ {
			tautology = tautology || clause[i] == -clause[i-1]
		}
		if !tautology {
			kept = append(kept, slices.DeleteFunc(clause, func(literal int) bool { return dropped[variableOf(literal)] }))
		}
	}
	return kept
}

// refutedBy reports whether no inner values satisfy the clauses, given a literal
// for each outer variable. It is false if the search's budget runs out.
func refutedBy(s *search, outer []int) bool {
	defer s.undo(0)
	for _, literal := range outer {
		s.assign(literal)
	}
	_, found := s.last(0)
	return !found && !s.exhausted
}

// findRefutation returns outer literals that make the formula false. If it finds
// none, the formula is true unless the budget is exhausted.
func (q *twoLevel) findRefutation(s *search) (outer []int, found bool) {
	outer = make([]int, q.outer)
	for bits := uint64(0); bits < 1<<q.outer && s.spend(1); bits++ {
		for i := range outer {
			outer[i] = literalOf(i+1, int(bits>>i&1))
		}
		if refutedBy(s, outer) {
			return outer, true
		}
	}
	return nil, false
}
