package solver

import (
	"context"
	"slices"

	"tmecor/game"
	"tmecor/internal/solver/belief"
	"tmecor/internal/solver/program"
	"tmecor/internal/solver/restricted"
)

// A gain off the best response's path is added if it is over pricedShare of that
// one's. Adding them all made the programs on Leduc half as large again.
const pricedShare = 1e-3

// adjust learns from a floating-point solution, and reports whether it changed the program.
//
// It adds one side's better responses and widens the other's trust region. For Max
// that leaves the basis primal feasible, and for Min dual feasible, so the simplex
// method needs no first phase. The sides take turns.
func (c *contest) adjust(ctx context.Context, solution *program.Solution) (changed bool, err error) {
	if c.Whole {
		return false, nil
	}
	c.enter(StagePricing)
	c.basis = program.Remember(solution.Basis, c.polytopes)
	binds := slices.Contains(solution.Binding[game.Max], true) || slices.Contains(solution.Binding[game.Min], true)
	for _, side := range [2]game.Side{c.grown.Opponent(), c.grown} {
		added, widened := 0, 0
		// A solution that a floor holds back is soon replaced, so it is not worth a long search.
		if !binds || c.teams[side].searchCost < c.roundWork {
			if added, err = c.price(ctx, side, solution); err != nil {
				return false, err
			}
		}
		if opponent := side.Opponent(); binds {
			widened = c.regions[opponent].widen(c.polytopes[opponent], solution.Binding[opponent])
		}
		if widened > 0 && added == 0 {
			c.regions[side.Opponent()].widenAll()
		}
		if widened+added > 0 {
			c.grown = side
			return true, nil
		}
	}
	return false, nil
}

// price adds a side's better responses to the opponent's flows, and returns the number of new actions.
func (c *contest) price(ctx context.Context, side game.Side, solution *program.Solution) (added int, err error) {
	t, opponent := c.teams[side], side.Opponent()
	opposing := restricted.Play{Polytope: c.polytopes[opponent], Flows: solution.Flows[opponent]}
	own := restricted.Play{Polytope: c.polytopes[side], Flows: solution.Flows[side]}
	r, err := t.respond(ctx, situation{own: own, opposing: opposing, focus: belief.Focus{Tolerance: program.Tolerance, Share: pricedShare}, insist: true})
	if c.spent += r.work; err == nil {
		c.propose(opponent, opposing, r)
	}
	return r.added, err
}
