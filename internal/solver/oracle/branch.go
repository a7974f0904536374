package oracle

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"runtime"
	"slices"

	"tmecor/verify"
)

// search is one run of branch and bound. It looks for a plan whose utility is
// over a limit, and keeps the cases that show where there is none.
type search struct {
	*prover
	climber *climber
	limit   *big.Rat
	// open is a stack of the subproblems still to be gone through, and cases holds the others.
	open      []*subproblem
	cases     []verify.Case
	lookahead *lookahead
	// bytesLeft is what the cases may still take, and credit the effort still to spend.
	bytesLeft int64
	credit    float64
	// ahead is the effort that spare cores may spend while the search is paused.
	ahead float64
}

// newSearch takes half of the memory for its cases, and the other half for its sessions.
func newSearch(p *prover, c *climber, limit *big.Rat, maxBytes int64) *search {
	limit = new(big.Rat).Set(limit)
	sessions := int(maxBytes / 2 / int64(simplexBulk*bytesPerEntry*(p.size()+1)))
	return &search{
		prover: p, climber: c, limit: limit, bytesLeft: maxBytes / 2,
		open:      []*subproblem{{question: &question{p.program, limit, p.library}, decided: p.nothingDecided()}},
		lookahead: newLookahead(max(min(sessions-1, runtime.GOMAXPROCS(0)), 1)),
	}
}

// explore goes on through the cases, depth first. It returns a plan that is over the
// limit, or nil if there is none.
func (s *search) explore(ctx context.Context, effort float64) (choices, error) {
	// The provers' turns double in length.
	if s.credit += effort; s.lookahead.cores > 1 {
		s.ahead = 2 * effort
	}
	for len(s.open) > 0 {
		c := s.open[len(s.open)-1]
		if err := s.await(ctx, c); err != nil {
			return nil, err
		}
		if s.failure = cmp.Or(s.failure, c.highsFailure); c.err != nil {
			return nil, c.err
		}
		s.credit -= c.effort
		if plan := s.planNear(c); plan != nil {
			return plan, nil
		}
		s.record(c.step)
		s.open = s.open[:len(s.open)-1]
		for _, child := range slices.Backward(c.children) {
			s.open = append(s.open, child)
		}
	}
	return nil, nil
}

// await returns once the next subproblem is solved, unless that cannot be paid for.
func (s *search) await(ctx context.Context, c *subproblem) error {
	switch {
	case s.bytesLeft < 0:
		return fmt.Errorf("%w: its proof is unfinished at %d cases, and fills the memory allowed", ErrTooLarge, len(s.cases))
	case len(s.cases) == 0:
		return s.solveFirst(ctx, c)
	case s.credit <= 0:
		s.lookahead.leave(s.open, s.ahead)
		return ErrUnfinished
	default:
		return s.lookahead.take(ctx, s.open)
	}
}

// solveFirst solves the whole relaxation. That takes far more pivots than any later case,
// so it may pause, and it goes on from where the last search's ended.
func (s *search) solveFirst(ctx context.Context, c *subproblem) error {
	affordable := s.pivotsFor(s.credit)
	result := s.solveInFloats(ctx, affordable, s.pivotsFor(s.ahead))
	if s.paidPivots > 0 && result == nil {
		s.credit = 0
		return ErrUnfinished
	}
	s.credit, s.paidPivots = s.credit+s.pivotEffort(s.paidPivots), 0
	// The exact simplex method cannot pause, so it waits until it can be paid for.
	if result == nil && s.basis.Cols == nil && affordable < s.numRows() {
		return ErrUnfinished
	}
	c.basis = s.basis
	c.conclude(ctx, result)
	s.basis = c.basis
	return nil
}

func (s *search) record(c verify.Case) {
	s.cases = append(s.cases, c)
	s.bytesLeft -= bytesPerMultiplier
	for _, m := range c.Multipliers {
		s.bytesLeft -= bytesPerMultiplier + int64(m.Factor.Num().BitLen()+m.Factor.Denom().BitLen())/8
	}
}

// planNear returns a plan near a subproblem's solution that is exactly over the limit, or nil.
func (s *search) planNear(c *subproblem) choices {
	if c.flows == nil {
		return nil
	}
	rounded := c.flows.round(c.decided)
	// Climbing in fixed point can lose a tiny exact advantage.
	for _, plan := range []choices{s.climber.climbFrom(rounded).choices, rounded} {
		total := new(big.Int)
		for _, sequence := range s.plan(plan) {
			if k := s.columnOf[sequence]; k != noColumn {
				total.Add(total, s.gains[k])
			}
		}
		if new(big.Rat).SetFrac(total, s.denominator).Cmp(s.limit) > 0 {
			return plan
		}
	}
	return nil
}
