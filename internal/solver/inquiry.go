package solver

import (
	"context"
	"errors"
	"math/big"

	"tmecor/game"
	"tmecor/internal/solver/oracle"
	"tmecor/seqform"
	"tmecor/verify"
)

// inquiry asks exactly what a team can gain against one strategy. Gains are payoffs
// to that team.
type inquiry struct {
	*team
	// Sequence s gains numerators[s]/denominator.
	numerators  []big.Int
	denominator *big.Int
	// plan is the best found, and earns gain. Both may be nil.
	plan oracle.Plan
	gain *big.Rat
	// No plan earns more than limit, as proof shows. A nil proof is the search.
	limit *big.Rat
	proof *verify.Proof

	floats []float64
}

// inquire starts with the bound that takes only linear time.
func (t *team) inquire(opposing seqform.Vector) *inquiry {
	q := t.prepareInquiry(opposing)
	t.spent += q.preparation()
	return q
}

// prepareInquiry is inquire, but changes nothing but the team.
func (t *team) prepareInquiry(opposing seqform.Vector) *inquiry {
	payoffs := t.form.Payoffs[t.side]
	utility := payoffs.ExactUtilities(opposing)
	q := &inquiry{team: t, numerators: utility.Num, denominator: new(big.Int).Mul(utility.Den, t.form.Denominator)}
	t.partial.SetExactUtilities(utility.Num, new(big.Int).Lsh(utility.Den, uint(payoffs.Shift())))
	return q
}

func (q *inquiry) preparation() work {
	return work(len(q.numerators)) * work(200+q.denominator.BitLen())
}

func (q *inquiry) settled() bool { return q.limit != nil && q.gain != nil && q.limit.Cmp(q.gain) == 0 }

// value turns a gain into a payoff to the maximisers, or back.
func (t *team) value(gain *big.Rat) *big.Rat {
	if t.side == game.Min {
		return new(big.Rat).Neg(gain)
	}
	return gain
}

func (q *inquiry) earnings(plan oracle.Plan) *big.Rat {
	total := new(big.Int)
	for _, s := range plan {
		total.Add(total, &q.numerators[s])
	}
	return new(big.Rat).SetFrac(total, q.denominator)
}

func (q *inquiry) offerPlan(plan oracle.Plan) {
	if gain := q.earnings(plan); q.gain == nil || gain.Cmp(q.gain) > 0 || q.plan == nil && gain.Cmp(q.gain) == 0 {
		q.plan, q.gain = plan, gain
	}
}

func (q *inquiry) offerLimit(limit *big.Rat, proof *verify.Proof) {
	if q.limit == nil || limit.Cmp(q.limit) < 0 {
		q.limit, q.proof = limit, proof
	}
}

// assumeClairvoyance bounds the gain in linear time. It must come before the
// team's next inquiry.
func (q *inquiry) assumeClairvoyance() {
	q.offerLimit(new(big.Rat).SetFrac(q.partial.ExactFirstBound(), q.denominator), &verify.Proof{Clairvoyant: true})
}

// searchFor goes on with the search, which settles the inquiry if it finishes.
func (q *inquiry) searchFor(ctx context.Context, budget work) error {
	if !q.searches {
		return nil
	}
	if q.recalls || q.Whole {
		budget = endless
	}
	// With perfect recall it takes linear time, so even a stopped solve waits for it.
	if q.recalls {
		ctx = context.WithoutCancel(ctx)
	}
	plan, err := q.partial.ExactResponse(ctx, budget.inSearchUnits(), q.plan)
	if err == nil {
		q.plan, q.gain = plan, q.earnings(plan)
		q.limit, q.proof = q.gain, nil
	}
	q.spent += q.lastSearchWork()
	return q.account(err)
}

// relaxWith tightens the limit. It changes nothing but the inquiry and the oracle.
func (q *inquiry) relaxWith(ctx context.Context, o *oracle.Oracle, budget work) error {
	limit, proof, err := o.Bound(ctx, q.numerators, q.denominator, budget.inEffort())
	if err == nil {
		q.offerLimit(limit, proof)
	}
	return err
}

// climbFor looks for a better plan by local search.
func (q *inquiry) climbFor(ctx context.Context, budget work) {
	if q.floats == nil {
		q.floats = approximate(q.numerators)
	}
	q.offerPlan(q.oracle().Search(ctx, q.floats, budget.inEffort()))
	q.spent += budget
}

// branchFor goes on with the relaxation's proof that no plan earns more than the
// gain so far. That may end with a plan that does.
func (q *inquiry) branchFor(ctx context.Context, budget work) error {
	if !q.relaxes {
		return nil
	}
	proof, better, err := q.oracle().Prove(ctx, q.numerators, q.denominator, q.gain, budget.inEffort())
	switch {
	case errors.Is(err, oracle.ErrUnfinished):
		// This earns the search no credit, since that has its own turns.
		if q.oracle().Proving() {
			q.spent, q.credited = q.spent+budget, q.credited+budget
		}
	case errors.Is(err, oracle.ErrTooLarge):
		q.relaxes = false
	case err != nil:
		return err
	case better != nil:
		q.offerPlan(better)
		q.reviseShare(false)
	default:
		q.offerLimit(q.gain, proof)
	}
	return nil
}

// approximate returns floats in proportion to some integers.
func approximate(integers []big.Int) []float64 {
	bits := 0
	for i := range integers {
		bits = max(bits, integers[i].BitLen())
	}
	floats := make([]float64, len(integers))
	var scaled big.Float
	for i := range integers {
		floats[i], _ = scaled.SetMantExp(scaled.SetPrec(64).SetInt(&integers[i]), -bits).Float64()
	}
	return floats
}
