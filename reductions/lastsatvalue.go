package reductions

import (
	"context"
	"math/big"

	"tmecor/game"
)

const (
	// maxScoredVariables keeps 2ⁿ·n³ clause look-ups within about a second.
	maxScoredVariables = 11
	// orders is the fewest of the n³ deals that expose a falsified clause.
	orders = 6
)

// expectUnsatisfiable uses that neither team's score depends on the other's
// play, and that a contradiction never pays. The value is therefore the best
// mean score of an assignment for the maximisers, less that for the minimisers.
func (t *lastSATTree) expectUnsatisfiable(ctx context.Context) Expected {
	if t.n > maxScoredVariables {
		// By copying, the minimisers leave the maximisers their extra penalty of n².
		return Expected{Answer: unsatisfiable, Upper: ratio(-orders, t.n), Method: byEnumeration}
	}
	deals := triples(1, t.n)
	var best [2]*big.Rat
	for bits := 0; bits < 1<<t.n && ctx.Err() == nil; bits++ {
		counts := map[conduct]int{}
		for _, answers := range deals {
			for i, variable := range answers {
				answers[i] = literalOf(variable, bits>>(variable-1)&1)
			}
			counts[conduct{firstLiteral: answers[0], falsifies: t.clauses.falsifiedBy(answers[:]...)}]++
		}
		for side := range best {
			mean := new(big.Rat)
			for c, count := range counts {
				score := t.score(game.Side(side), c)
				mean.Add(mean, score.Mul(score, ratio(count, len(deals))))
			}
			if best[side] == nil || mean.Cmp(best[side]) > 0 {
				best[side] = mean
			}
		}
	}
	if ctx.Err() != nil {
		return Expected{}
	}
	return exactly(new(big.Rat).Sub(best[game.Max], best[game.Min]), unsatisfiable, byEnumeration)
}
