package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/internal/solver/program"
	"tmecor/internal/solver/restricted"
	"tmecor/lp/exact"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// checkFlows returns the strategies that exact flows of the polytopes' columns are, if they are any.
func (c *contest) checkFlows(polytopes [2]*restricted.Polytope, columns [2]exact.Vector) (flows [2]*tbdag.Flow, err error) {
	var errs [2]error
	c.pool.Each(len(flows), func(side int) {
		flows[side], errs[side] = polytopes[side].Flow(columns[side].Num, columns[side].Den)
	})
	return flows, errors.Join(errs[:]...)
}

// proveVertex tries to prove the value with the exact optimum of a program.
func (c *contest) proveVertex(ctx context.Context, solution *program.Solution) error {
	flows, err := c.checkFlows(c.polytopes, *solution.Exact)
	if err != nil {
		return fmt.Errorf("internal error: the exact optimum is no strategy: %w", err)
	}
	if grew, err := c.prove(ctx, flows); grew || err != nil {
		return err
	}
	// The better responses were in the program, so only a floor can have held them back.
	if c.regions == nil {
		return errors.New("internal error: an exact best response added nothing to the program")
	}
	c.regions = nil
	return nil
}

// prove lets each side respond exactly to the other's flow. Unless the bounds then
// meet, it keeps the better responses, and reports whether any is new.
func (c *contest) prove(ctx context.Context, flows [2]*tbdag.Flow) (grew bool, err error) {
	c.enter(StageProof)
	var weights [2]seqform.Vector
	var inquiries [2]*inquiry
	c.pool.Each(len(c.teams), func(side int) {
		weights[1-side] = flows[1-side].Weights()
		inquiries[side] = c.teams[side].prepareInquiry(weights[1-side])
	})
	c.spent += inquiries[game.Max].preparation() + inquiries[game.Min].preparation()
	payoff := inquiries[game.Max].expectation(weights[game.Max])
	// The bound that is quick to prove goes first.
	slices.SortStableFunc(inquiries[:], func(a, b *inquiry) int { return cmp.Compare(a.searchCost, b.searchCost) })
	for _, q := range inquiries {
		opponent := q.side.Opponent()
		err := q.refute(ctx, q.value(payoff), func() error { return c.checkpointDuring(ctx, q, flows[opponent]) })
		if q.limit != nil {
			c.offer(opponent, q.guarantee(flows[opponent]))
		}
		if err := cmp.Or(c.checkGap(), err); err != nil {
			return false, err
		}
		if q.gain.Cmp(q.value(payoff)) > 0 {
			added, err := q.keepBetter(ctx)
			if err != nil {
				return false, err
			}
			grew = grew || added
		}
	}
	return grew, c.announce()
}

// expectation returns what the team gains with the given sequence weights.
func (q *inquiry) expectation(weights seqform.Vector) *big.Rat {
	var sum, product big.Int
	for s := range weights.Num {
		sum.Add(&sum, product.Mul(&weights.Num[s], &q.numerators[s]))
	}
	return new(big.Rat).SetFrac(&sum, product.Mul(weights.Den, q.denominator))
}

// keepBetter adds what the inquiry has found to the partial DAG, and reports whether that grew.
func (q *inquiry) keepBetter(ctx context.Context) (grew bool, err error) {
	before := q.partial.Snapshot().Size()
	q.partial.KeepPlans(q.plan)
	if q.settled() && q.proof == nil {
		err = asTooLarge(q.partial.KeepExactBest(ctx))
	}
	return q.partial.Snapshot().Size() > before, err
}
