package oracle

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/verify"
)

const (
	// maxPlans is how many plans one call of Improve may return.
	maxPlans = 4
	// warmStarts is how many of the plans found earlier are climbed from.
	warmStarts = 8
	// randomStarts is how many random plans are climbed from.
	randomStarts = 2
	// kicksPerInfoset is the effort spent on escaping from local optima.
	kicksPerInfoset = 4
	// maxKicks keeps that effort linear in the size of a large tree.
	maxKicks = 1000
)

// Plan lists the sequences that a pure team plan plays, in increasing order,
// the empty one included.
type Plan []seqform.Sequence

// Oracle finds one team's best responses. Its results depend only on the calls
// made to it. It is for one goroutine at a time.
type Oracle struct {
	// MIPOnly makes Improve do nothing but solve one integer program with HiGHS,
	// as column generation does in the literature. It is a baseline to measure against.
	MIPOnly bool

	*team
	library *highs.Library
	climber *climber
	found   []foundPlan
}

type foundPlan struct {
	choices choices
	plan    Plan
}

type candidate struct {
	choices choices
	utility float64
}

// New returns an oracle for a team. With a nil library it uses only the built-in solver.
func New(tree *seqform.Tree, library *highs.Library) *Oracle {
	t := newTeam(tree)
	return &Oracle{team: t, library: library, climber: newClimber(t)}
}

// Improve returns a few distinct plans whose utility exceeds the threshold, best
// first. A plan's utility is the sum of its sequences'. Improve tries local
// search and then, if that fails and thorough is set, branch and bound in
// floating point. Finding none is no proof that there are none.
func (o *Oracle) Improve(ctx context.Context, utility []float64, threshold float64, thorough bool) ([]Plan, error) {
	if o.MIPOnly && o.library == nil {
		return nil, errors.New("integer programming needs HiGHS")
	}
	if !o.MIPOnly {
		plans := o.keep(o.searchLocally(ctx, utility, threshold), threshold)
		if len(plans) > 0 || !thorough {
			return plans, context.Cause(ctx)
		}
	}
	best, err := o.searchThoroughly(ctx, utility, threshold)
	if best == nil {
		return nil, err
	}
	o.climber.utility = utility
	return o.keep([]candidate{{best, o.plan(best).Utility(utility)}}, threshold), nil
}

// Prove returns either a proof that no plan's utility exceeds the bound, or a
// plan whose utility exactly does. Sequence s has utility[s]/denominator.
func (o *Oracle) Prove(ctx context.Context, utility []big.Int, denominator *big.Int, bound *big.Rat) (*verify.Proof, Plan, error) {
	p, err := newProgram(ctx, o.team, utility, denominator)
	if err != nil {
		return nil, nil, err
	}
	logf("prove cols %d rows %d", len(p.monomials), len(p.identities))
	s := &search{program: p, climber: o.climber, limit: bound, proving: true}
	better, err := s.run(ctx, o.library)
	logf("proved %v cases %d", better == nil, len(s.cases))
	if err != nil {
		return nil, nil, err
	}
	if better != nil {
		return nil, o.remember(better), nil
	}
	return p.proof(s.cases), nil, nil
}

// Utility returns the sum of the utilities of the plan's sequences.
func (p Plan) Utility(utility []float64) (total float64) {
	for _, s := range p {
		total += utility[s]
	}
	return total
}

func (o *Oracle) remember(c choices) Plan {
	o.found = append(o.found, foundPlan{c, o.plan(c)})
	return o.plan(c)
}

// keep returns the best few distinct candidates that are over the threshold.
func (o *Oracle) keep(candidates []candidate, threshold float64) []Plan {
	sortBestFirst(candidates)
	var plans []Plan
	for _, c := range candidates {
		plan := o.plan(c.choices)
		known := slices.ContainsFunc(plans, func(other Plan) bool { return slices.Equal(plan, other) })
		if !known && len(plans) < maxPlans && plan.Utility(o.climber.utility) > threshold {
			plans = append(plans, o.remember(c.choices))
		}
	}
	return plans
}

func sortBestFirst(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.utility, a.utility) })
}

// searchLocally climbs from the best earlier plans and from random ones. If none
// gets over the threshold, it goes on kicking them.
func (o *Oracle) searchLocally(ctx context.Context, utility []float64, threshold float64) []candidate {
	o.climber.utility = utility
	var tops []candidate
	for _, f := range slices.Backward(o.found) {
		tops = append(tops, candidate{f.choices, f.plan.Utility(utility)})
	}
	sortBestFirst(tops)
	tops = tops[:min(len(tops), warmStarts)]
	for range randomStarts {
		tops = append(tops, candidate{choices: o.climber.randomPlan()})
	}
	best := math.Inf(-1)
	for i := range tops {
		tops[i].choices = slices.Clone(tops[i].choices)
		tops[i].utility = o.climber.climb(tops[i].choices, noSlot)
		best = max(best, tops[i].utility)
	}
	for kick := 0; kick < min(kicksPerInfoset*len(o.infosets), maxKicks) && best <= threshold && ctx.Err() == nil; kick++ {
		top := &tops[kick%len(tops)]
		if next := o.climber.kick(top.choices); next.utility >= top.utility {
			*top, best = next, max(best, next.utility)
		}
	}
	return tops
}

func (o *Oracle) searchThoroughly(ctx context.Context, utility []float64, threshold float64) (choices, error) {
	numerators, limit := toIntegers(utility, threshold)
	p, err := newProgram(ctx, o.team, numerators, plusOne)
	if err != nil {
		return nil, err
	}
	if o.MIPOnly {
		return p.integerOptimum(ctx, o.library)
	}
	s := &search{program: p, climber: o.climber, limit: limit}
	return s.run(ctx, o.library)
}

// toIntegers scales utilities and a threshold alike, and rounds the utilities.
func toIntegers(utility []float64, threshold float64) ([]big.Int, *big.Rat) {
	largest := 0.0
	for _, u := range utility {
		largest = max(largest, math.Abs(u))
	}
	_, exponent := math.Frexp(largest)
	numerators := make([]big.Int, len(utility))
	for s, u := range utility {
		numerators[s].SetInt64(int64(math.Round(math.Ldexp(u, finestBits-exponent))))
	}
	scaled := math.Ldexp(threshold, finestBits-exponent)
	return numerators, new(big.Rat).SetFloat64(min(max(scaled, -math.MaxFloat64), math.MaxFloat64))
}
