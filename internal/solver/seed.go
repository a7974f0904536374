package solver

import (
	"cmp"
	"context"

	"tmecor/game"
	"tmecor/internal/solver/belief"
	"tmecor/internal/solver/restricted"
)

// These were chosen on Kuhn, Leduc and dice in several sizes and seatings. The work
// changes by less than a fifth over a factor of 3 either way in any of the shares.
const (
	// trembleShare of the relative gap is how much of the opponent's past a response
	// expects. That makes it sensible where the opponent does not go; without it, a deep
	// game's gaps in defence are found one at a time.
	trembleShare = 3e-2
	// A gain off a response's path counts if it is over both gapShare of the gap and
	// innerGapShare of that within the partial DAGs. The second keeps ties from piling up.
	gapShare, innerGapShare = 3e-5, 3e-3
	// An action is in use if its flow is over usedShare of the relative gap.
	usedShare = 1e-4
	// An epoch lasts as long as its responses take, within these steps.
	leastSteps, mostSteps = 20, 70
	// stepGrowth lengthens the epochs while the actions in use are all that matter,
	// and shortens them again when others do.
	stepGrowth = 1.25
	// settledRatio bounds the gap, over the gap within the actions in use, below
	// which those are all that matter.
	settledRatio = 1.5
)

// floatNoise is a scaled utility that is all rounding error.
const floatNoise = 1e-13

// seeder runs CFR on the partial DAGs in epochs, and extends them in between. That
// has no regret bound, but it finds an equilibrium's support for little work.
type seeder struct {
	*solver
	cfr *restricted.CFR

	// These are of the last epoch. InnerGap is the gap within the partial DAGs.
	plays         [2]restricted.Play
	gap, innerGap float64
	complete      bool
	steps         float64
	responses     [2]response
	// firstGap is uniform play's.
	firstGap float64
}

// newSeeder starts each partial DAG with the side's given plans, and a response to
// uniform play.
func newSeeder(ctx context.Context, s *solver) (*seeder, error) {
	c := &seeder{solver: s}
	s.enter(StageCFR)
	var errs [2]error
	s.pool.Each(len(s.teams), func(side int) {
		t := s.teams[side]
		t.partial.KeepPlans(t.givenPlans...)
		c.responses[side], errs[side] = t.respond(ctx, situation{})
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	c.firstGap, c.spent = c.responses[game.Max].found+c.responses[game.Min].found, c.spent+c.responseWork()
	c.gap = c.firstGap
	c.cfr = restricted.NewCFR(s.guide, [2]*belief.Partial{s.teams[game.Max].partial, s.teams[game.Min].partial}, s.pool)
	return c, nil
}

// relativeGap returns the gap as a share of uniform play's.
func (c *seeder) relativeGap() float64 {
	if c.gap <= 10*floatNoise {
		return 0
	}
	return c.gap / max(c.firstGap, c.gap)
}

// epoch takes at most the given steps, and then lets both teams respond.
func (c *seeder) epoch(ctx context.Context, maxSteps int) error {
	c.enter(StageCFR)
	stepWork := work(c.cfr.Begin())
	steps := min(c.chooseSteps(stepWork), maxSteps)
	c.cfr.Run(ctx, steps)
	plays, inner := c.cfr.End(usedShare * c.relativeGap())
	c.plays, c.innerGap = plays, inner[game.Max]+inner[game.Min]
	c.spent += work(steps)*stepWork + epochEntryWork*work(c.cfr.Entries)

	threshold := max(gapShare*c.gap, innerGapShare*c.innerGap, 0)
	return cmp.Or(c.respond(ctx, trembleShare*c.relativeGap(), threshold, false), ctx.Err())
}

// respond extends both partial DAGs with better play against the last plays, mixed with a
// share of the past. Gains off a response's path must be over the threshold.
func (c *seeder) respond(ctx context.Context, tremble, threshold float64, insist bool) error {
	var errs [2]error
	c.pool.Each(len(c.teams), func(side int) {
		at := situation{c.plays[side], c.plays[1-side], tremble, belief.Focus{Tolerance: floatNoise, Threshold: threshold}, insist}
		c.responses[side], errs[side] = c.teams[side].respond(ctx, at)
	})
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	c.gap, c.complete, c.spent = 0, true, c.spent+c.responseWork()
	for side, r := range c.responses {
		c.propose(game.Side(1-side), c.plays[1-side], r)
		c.gap, c.complete = c.gap+r.found, c.complete && r.complete
	}
	return nil
}

func (c *seeder) responseWork() work { return c.responses[game.Max].work + c.responses[game.Min].work }

func (c *seeder) chooseSteps(stepWork work) int {
	if c.gap < settledRatio*c.innerGap {
		c.steps *= stepGrowth
	} else {
		c.steps /= stepGrowth
	}
	c.steps = max(c.steps, leastSteps, min(mostSteps, float64(c.responseWork()/max(stepWork, 1))))
	// An epoch stays short enough for the checkpoints.
	c.steps = min(c.steps, max(leastSteps, float64(firstCheckpoint/max(stepWork, 1))))
	return int(c.steps)
}
