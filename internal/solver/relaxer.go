package solver

import (
	"context"
	"math/big"
	"sync"

	"tmecor/internal/solver/oracle"
)

// relaxer bounds what a team can gain against some strategies, by its relaxation. That
// takes one core and nothing from the rest of the solve, so it runs beside it. Its
// result is collected at a set point of the counted work, however soon it is ready.
type relaxer struct {
	// An oracle starts from what it last learnt, so the best claim keeps its own.
	forNew, forBest *oracle.Oracle
	waiting         []*claim
	// best is the claim with the least limit, if that is the least known.
	best *claim

	// due is when to collect the run that has been started, or 0 if there is none.
	due     work
	running sync.WaitGroup
	cancel  context.CancelFunc
	err     error
}

// claim is a copy of an inquiry, and the strategy that it is about.
type claim struct {
	inquiry
	original *inquiry
	strategy Strategy
}

// add leaves an inquiry, which must have a limit, for the next run.
func (r *relaxer) add(q *inquiry, strategy Strategy) {
	if r.best == nil || r.best.original != q {
		r.waiting = append(r.waiting, &claim{*q, q, strategy})
	}
}

// start begins a run with about the given work for each claim. The team is known to gain
// at most least against some strategy.
func (r *relaxer) start(ctx context.Context, t *team, least *big.Rat, budget work) {
	if r.best != nil && r.best.limit.Cmp(least) > 0 {
		r.best = nil
	}
	claims := r.waiting
	if r.waiting = nil; ctx.Err() != nil || len(claims) == 0 && r.best == nil {
		return
	}
	r.due = t.spent + work(len(claims))*budget
	if r.best != nil {
		r.due += budget
	}
	ctx, r.cancel = context.WithCancel(ctx)
	r.running.Go(func() {
		if r.forNew == nil {
			r.forNew, r.forBest = t.newOracle(), t.newOracle()
		}
		r.err = r.run(ctx, claims, least, budget)
	})
}

// run tries the new claims. If none beats the best, it goes on with that.
func (r *relaxer) run(ctx context.Context, claims []*claim, least *big.Rat, budget work) error {
	before := r.best
	for _, c := range claims {
		err := c.relaxWith(ctx, r.forNew, budget)
		if c.limit.Cmp(least) <= 0 {
			r.best, least = c, c.limit
			r.forNew, r.forBest = r.forBest, r.forNew
		}
		if err != nil || ctx.Err() != nil {
			return err
		}
	}
	if r.best == nil || r.best != before {
		return nil
	}
	return r.best.relaxWith(ctx, r.forBest, budget)
}

// collect waits for the run, and returns what it has proved, if anything.
func (r *relaxer) collect() (*Guarantee, error) {
	if r.due == 0 {
		return nil, nil
	}
	r.running.Wait()
	r.cancel()
	if r.due = 0; r.best == nil {
		return nil, r.err
	}
	return r.best.guarantee(r.best.strategy), r.err
}

// stop cuts any run short.
func (r *relaxer) stop() {
	if r.due > 0 {
		r.cancel()
		r.running.Wait()
	}
}
