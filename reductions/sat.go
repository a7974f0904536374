package reductions

import (
	"context"
	"fmt"
	"strconv"

	"tmecor/game"
	"tmecor/reductions/dimacs"
)

// SATOptions are the options of [SAT].
type SATOptions struct {
	// ChooserFirst has player 2 move before player 1. The value is the same, but
	// the belief DAG is exponential in the clauses instead of the variables.
	ChooserFirst bool
	// Planted, if not nil, is a satisfying assignment: one literal for each
	// variable, in order. It is checked, and spares the search for one.
	Planted []int
}

// The answers of a formula without quantifiers.
const (
	satisfiable   = "satisfiable"
	unsatisfiable = "unsatisfiable"
)

// SAT returns a game of one team whose value is the most clauses that can be
// satisfied at once, over three times the number of clauses.
//
// Chance picks a clause and one of its literals. Player 1 sees only the variable
// and assigns it. Player 2 sees only the clause and picks a literal. They win if
// that is chance's literal and it is true. A win pays a third of the clause's
// length, which is the paper's 1 for three literals and makes every length count
// the same.
func SAT(ctx context.Context, f *dimacs.Formula, options SATOptions) (*Instance, error) {
	clauses, err := plainClauses(f)
	if err != nil {
		return nil, err
	}
	title := fmt.Sprintf("SAT with %d variables and %d clauses", f.Variables, len(clauses))
	if err := checkSize(title, satNodes(clauses, options.ChooserFirst)); err != nil {
		return nil, err
	}
	t := &satTree{clauses: clauses, chooserFirst: options.ChooserFirst,
		assigner: newSeat(1, variableName), chooser: newSeat(2, prefixed("clause "))}
	p := blueprint{title: title, teams: [2][]string{{"Assigner", "Chooser"}, idleOpponent}, tree: t.build}
	p.Meaning = "the value is 1/3 exactly when the formula is satisfiable"
	if len(clauses) > 0 {
		p.Meaning += fmt.Sprintf("; it is the most clauses satisfiable at once, over %d", clauseWidth*len(clauses))
	}
	if p.Expected, err = expectSAT(ctx, f.Variables, clauses, options.Planted); err != nil {
		return nil, err
	}
	p.decoder = &decoder{threshold: ratio(1, clauseWidth), read: func(plan purePlan) Decoded {
		assignment := plan.assignment(t.assigner, f.Variables)
		return judgeAssignment(clauses, assignment)
	}}
	return p.build(ctx)
}

func satNodes(clauses [][]int, chooserFirst bool) float64 {
	nodes := 1.0
	for _, clause := range clauses {
		width := float64(len(clause))
		secondMoves := 2.0
		if chooserFirst {
			secondMoves = width
		}
		nodes += 1 + width*(1+secondMoves+2*width)
	}
	return nodes
}

func judgeAssignment(clauses [][]int, assignment []int) Decoded {
	count := countSatisfied(clauses, assignment)
	return Decoded{Candidate: assignment, Witness: count == len(clauses), merit: count,
		Verdict: fmt.Sprintf("it satisfies %d of the %d clauses", count, len(clauses))}
}

func expectSAT(ctx context.Context, variables int, clauses [][]int, planted []int) (Expected, error) {
	if planted != nil {
		if len(planted) != variables || countSatisfied(clauses, planted) < len(clauses) {
			return Expected{}, fmt.Errorf("the planted solution is not a satisfying assignment of %d variables", variables)
		}
		return exactly(ratio(1, clauseWidth), satisfiable, byPlanting), nil
	}
	s := newSearch(ctx, variables, clauses)
	if _, found := s.last(0); found {
		return exactly(ratio(1, clauseWidth), satisfiable, byEnumeration), nil
	}
	if s.exhausted {
		return Expected{}, nil
	}
	for falsified := 1; ; falsified++ {
		value := ratio(len(clauses)-falsified, clauseWidth*len(clauses))
		if _, found := s.last(falsified); found {
			return exactly(value, unsatisfiable, byEnumeration), nil
		}
		if s.exhausted {
			return Expected{Answer: unsatisfiable, Upper: value, Method: byEnumeration}, nil
		}
	}
}

type satTree struct {
	clauses           [][]int
	chooserFirst      bool
	assigner, chooser *seat
}

func (t *satTree) build(b *builder) {
	// A win in a clause of no literals pays what a loss does.
	win := memo(func(width int) game.Outcome { return b.pay(ratio(width, clauseWidth)) })
	if len(t.clauses) == 0 {
		b.Leaf(win(1))
		return
	}
	b.Chance(b.uniform(numbered("clause ", len(t.clauses))))
	for i, clause := range t.clauses {
		if len(clause) == 0 {
			b.Leaf(win(0))
			continue
		}
		t.playClause(b, i+1, clause, win(len(clause)), win(0))
	}
}

func (t *satTree) playClause(b *builder, number int, clause []int, win, loss game.Outcome) {
	labels := make([]string, len(clause))
	for i, literal := range clause {
		labels[i] = strconv.Itoa(literal)
	}
	b.Chance(b.uniform(labels))
	for dealt, literal := range clause {
		type turn struct {
			seat    *seat
			view    int
			actions []string
			winning int
		}
		first := turn{t.assigner, variableOf(literal), truthValues, actionFor(literal)}
		second := turn{t.chooser, number, labels, dealt}
		if t.chooserFirst {
			first, second = second, first
		}
		first.seat.move(b, first.view, first.actions)
		for firstAction := range first.actions {
			second.seat.move(b, second.view, second.actions)
			for secondAction := range second.actions {
				if firstAction == first.winning && secondAction == second.winning {
					b.Leaf(win)
				} else {
					b.Leaf(loss)
				}
			}
		}
	}
}
