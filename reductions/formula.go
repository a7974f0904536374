package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"tmecor/reductions/dimacs"
)

// clauseWidth is the number of literals in a clause of the paper's formulas.
const clauseWidth = 3

// truthValues are the actions of a player who assigns a variable.
var truthValues = []string{"false", "true"}

var variableName = prefixed("x")

func variableOf(literal int) int { return max(literal, -literal) }

// literalOf returns the literal that holds when a variable is given an action of truthValues.
func literalOf(variable, action int) int { return variable * (2*action - 1) }

// actionFor returns the action of truthValues that makes a literal hold.
func actionFor(literal int) int {
	if literal > 0 {
		return 1
	}
	return 0
}

// tidyClauses returns the clauses with each literal once, in order of variable.
func tidyClauses(f *dimacs.Formula) ([][]int, error) {
	if f.Variables < 0 || f.Variables > dimacs.MaxVariables {
		return nil, fmt.Errorf("a formula takes from 0 to %d variables, not %d", dimacs.MaxVariables, f.Variables)
	}
	clauses := make([][]int, len(f.Clauses))
	for i, clause := range f.Clauses {
		for _, literal := range clause {
			if literal == 0 || literal > f.Variables || literal < -f.Variables {
				return nil, fmt.Errorf("clause %d has literal %d, but the variables are 1 to %d", i+1, literal, f.Variables)
			}
		}
		clauses[i] = slices.Compact(slices.SortedFunc(slices.Values(clause), func(a, b int) int {
			return cmp.Or(variableOf(a)-variableOf(b), a-b)
		}))
	}
	return clauses, nil
}

// plainClauses is tidyClauses for a reduction that takes no universal quantifier.
func plainClauses(f *dimacs.Formula) ([][]int, error) {
	if slices.ContainsFunc(f.Prefix, func(block dimacs.Block) bool { return block.Universal }) {
		return nil, errors.New("the formula has universal quantifiers, which only the qbf game takes")
	}
	return tidyClauses(f)
}

// splitLongClauses replaces (a or b or ...) by (not y or a or b) and (y or ...)
// until no clause is long. The added variables are numbered from first. A
// clause's last two literals never come under one.
func splitLongClauses(clauses [][]int, first int) (split [][]int, added int) {
	for _, clause := range clauses {
		if len(clause) <= clauseWidth {
			split = append(split, clause)
			continue
		}
		head, rest := clause[0], clause[1:]
		for ; len(rest) >= clauseWidth; rest = rest[1:] {
			link := first + added
			added++
			split = append(split, []int{-link, head, rest[0]})
			head = link
		}
		split = append(split, []int{head, rest[0], rest[1]})
	}
	return split, added
}

// renumber returns the clauses with each variable v replaced by to(v).
func renumber(clauses [][]int, to func(variable int) int) [][]int {
	renumbered := make([][]int, len(clauses))
	for i, clause := range clauses {
		for _, literal := range clause {
			renumbered[i] = append(renumbered[i], literalOf(to(variableOf(literal)), actionFor(literal)))
		}
	}
	return renumbered
}

// countSatisfied takes an assignment as one literal for each variable, in order.
func countSatisfied(clauses [][]int, assignment []int) int {
	count := 0
	for _, clause := range clauses {
		if slices.ContainsFunc(clause, func(literal int) bool { return assignment[variableOf(literal)-1] == literal }) {
			count++
		}
	}
	return count
}
