package oracle

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"tmecor/seqform"
)

const (
	// maxPlans is how many plans one call of Improve may return.
	maxPlans = 4
	// remembered is how many of the latest plans are kept to start from, if they fit in rememberedBytes.
	remembered      = 256
	rememberedBytes = 16 << 20
	// warmStarts is how many of those are climbed from.
	warmStarts = 8
	// randomStarts is how many random plans are climbed from.
	randomStarts = 2
	// workPerEffort is how many sequences local search visits for one unit of effort.
	// It does twice that in a millisecond on a small tree, and half on a large one.
	workPerEffort = 80_000
	// Improve anneals for as long as annealSweeps take, but for no more than improveEffort.
	annealSweeps  = 100
	improveEffort = 50
	// climberBytes is about what a climber takes for each sequence.
	climberBytes = 16
)

type foundPlan struct {
	choices choices
	plan    Plan
}

// Improve returns a few distinct plans whose utility exceeds the threshold, best
// first. It searches only locally, so there may be some when it finds none;
// [Oracle.Prove] settles that.
func (o *Oracle) Improve(ctx context.Context, utility []float64, threshold float64) ([]Plan, error) {
	if o.MIPOnly {
		best, err := o.integerOptimum(ctx, utility)
		if err != nil {
			return nil, err
		}
		return o.keep([]candidate{{choices: best}}, utility, threshold), nil
	}
	gains, shift := inFixedPoint(utility)
	work := min(annealSweeps*int64(len(gains)), improveEffort*workPerEffort)
	tops := o.searchLocally(ctx, gains, work, int64(min(max(math.Ldexp(threshold, shift), -1<<62), 1<<62)))
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	plans := o.keep(tops, utility, threshold)
	if len(plans) == 0 {
		o.remember(tops[0].choices)
	}
	return plans, nil
}

// Search returns the best plan that local search finds with the given effort, or
// by the time that ctx ends. It starts from the plans found so far.
func (o *Oracle) Search(ctx context.Context, utility []float64, effort Effort) Plan {
	gains, _ := inFixedPoint(utility)
	work := int64(min(effort, math.MaxInt64/2/workPerEffort)) * workPerEffort
	return o.remember(o.searchLocally(ctx, gains, work, math.MaxInt64)[0].choices)
}

// Suggest gives local search a plan to start from, which may have its sequences in any order.
func (o *Oracle) Suggest(plan Plan) {
	c := make(choices, len(o.infosets))
	for _, s := range plan {
		if s != seqform.Empty {
			c[o.steps[s].slot] = o.steps[s].action
		}
	}
	o.remember(c)
}

func (o *Oracle) remember(c choices) Plan {
	plan := o.plan(c)
	o.found = slices.DeleteFunc(o.found, func(f foundPlan) bool { return slices.Equal(f.plan, plan) })
	room := min(max(rememberedBytes/(4*(len(c)+len(plan))), warmStarts), remembered)
	o.found = append(slices.Delete(o.found, 0, max(len(o.found)-room+1, 0)), foundPlan{c, plan})
	return plan
}

// keep returns the first few distinct candidates that are over the threshold.
func (o *Oracle) keep(candidates []candidate, utility []float64, threshold float64) []Plan {
	var plans []Plan
	for _, c := range candidates {
		plan := o.plan(c.choices)
		known := slices.ContainsFunc(plans, func(other Plan) bool { return slices.Equal(plan, other) })
		if !known && len(plans) < maxPlans && plan.Utility(utility) > threshold {
			plans = append(plans, o.remember(c.choices))
		}
	}
	return plans
}

func sortBestFirst(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
}

// earlierPlans returns the remembered plans, latest first.
func (o *Oracle) earlierPlans(gains []int64) (plans []candidate) {
	for _, f := range slices.Backward(o.found) {
		c := candidate{choices: f.choices}
		for _, s := range f.plan {
			c.gain += gains[s]
		}
		plans = append(plans, c)
	}
	return plans
}

// searchLocally climbs from the best earlier plans and from random ones. If none
// gets over the threshold, it anneals. It returns what it reached, best first.
func (o *Oracle) searchLocally(ctx context.Context, gains []int64, work, threshold int64) []candidate {
	o.climber.gains = gains
	tops := o.earlierPlans(gains)
	sortBestFirst(tops)
	tops = tops[:min(len(tops), warmStarts)]
	for range randomStarts {
		tops = append(tops, candidate{o.climber.randomPlan(), math.MinInt64})
	}
	o.climbAll(ctx, tops)
	sortBestFirst(tops)

	// Runs grow, since nothing says how slowly this utility must be cooled.
	length := annealSweeps * int64(len(gains))
	for work > 0 && tops[0].gain <= threshold && ctx.Err() == nil {
		if work < 2*length {
			length = work
		}
		if next := o.climber.anneal(ctx, tops[0].choices, length, threshold); next.gain > tops[0].gain {
			tops = slices.Insert(tops, 0, next)
		}
		work -= length
		length += length / 2
	}
	return tops
}

// climbAll climbs from each start, on all cores. Once ctx has ended, it climbs only from the first.
func (o *Oracle) climbAll(ctx context.Context, starts []candidate) {
	cores := min(o.Pool.Cores(), len(starts), 1+int(o.allowance()/4/(climberBytes*int64(o.NumSequences()))))
	for len(o.climbers) < cores {
		o.climbers = append(o.climbers, newClimber(o.team))
	}
	for _, c := range o.climbers {
		c.gains = o.climber.gains
	}
	var next atomic.Int32
	o.Pool.Each(cores, func(core int) {
		for i := int(next.Add(1) - 1); i < len(starts); i = int(next.Add(1) - 1) {
			if i == 0 || ctx.Err() == nil {
				starts[i] = o.climbers[core].climbFrom(starts[i].choices)
			}
		}
	})
}
