package solver

import (
	"cmp"
	"context"

	"tmecor/game"
	"tmecor/internal/solver/program"
	"tmecor/internal/solver/restricted"
	"tmecor/tbdag"
)

// These were chosen on Leduc, dice and Kuhn in several sizes and seatings. Near them,
// the work changes less than it does from one solve's luck to another's.
const (
	// Newton's method takes over at polishGap, as a share of uniform play's gap. Any
	// sooner, the partial DAGs are still large and changing fast.
	polishGap = 1e-3
	// It keeps the actions whose flow is over threatFlow. That is far below CFR's error,
	// since idle threats are what keep the rounds few.
	threatFlow = 3e-5
	// A round's interior path starts at startShare of the last gap, and ends at goalShare of it.
	startShare, goalShare = 10, 1e-3
	// The first stiffness is stiffShare of the gap. It is divided by loosening where it is
	// what holds the flows back, and otherwise multiplied by stiffening.
	stiffShare, loosening, stiffening = 1e-2, 16, 1.25
	// These are as trembleShare and gapShare are for CFR.
	polishTremble, polishGapShare = 0.3, 2e-3
	// The last goal is finalGap of uniform play's gap, and any within leap of it goes straight
	// there. Rounding errors are about leastGap.
	finalGap, leap, leastGap = 1e-11, 100, 1e-14
	// From settlingGap on, an exact solution is tried for up to mostTries times.
	settlingGap, mostTries = 1e-7, 10
	// Each try lowers the last goal, and with it the least stiffness, for an equilibrium that lies far
	// along a nearly flat direction. With less than leastStiffness times that goal, idle flows drift.
	leastStiffness = 100
	// A round's goal is at most longestPath below the last gap.
	longestPath = 1e6
	// After mostRounds, what is left is to find actions one by one, which pivots do cheaply.
	mostRounds = 80
	// A step may cost stepShare of solving the program from scratch, which takes about 25.
	// It cannot be interrupted, so it is also at most longestStep.
	stepShare, longestStep = 0.1, second / 4
	// beginSteps is what preparing for a round costs, in steps.
	beginSteps = 5
)

// polisher takes CFR's plays on to an equilibrium with rounds of Newton's method, and
// extends the partial DAGs in between.
type polisher struct {
	*contest
	newton   *restricted.Newton
	round    restricted.Round
	points   [2]restricted.Point
	stepWork work
	// grown says that the partial DAGs have changed since the last round began.
	grown bool
	// final is the last goal.
	final float64
}

// polishable reports whether CFR is close enough, and searches have been finishing.
// Local search alone finds too few actions at a time for such dear rounds.
func (c *contest) polishable() bool {
	searchable := c.teams[game.Max].finished && c.teams[game.Min].finished
	return !c.polished && searchable && c.seeder.firstGap > floatNoise/polishGap && c.seeder.relativeGap() <= polishGap
}

// polish tries to prove the value. It reports whether it has replaced the seeder's plays.
func (c *contest) polish(ctx context.Context) (moved bool, err error) {
	s := c.seeder
	c.polished, s.gap = true, max(s.gap, 0)
	p := &polisher{contest: c, newton: restricted.NewNewton(c.guide, s.plays, c.pool), grown: true, final: finalGap * s.firstGap}
	p.round = restricted.Round{Goal: s.gap, Stiffness: stiffShare * s.gap}
	before := [2]*restricted.Polytope{s.plays[game.Max].Polytope, s.plays[game.Min].Polytope}
	for side, t := range c.teams {
		keepSupport(t.partial, s.plays[side], threatFlow, firstRadius)
	}
	for rounds, tries := 0, 0; rounds < mostRounds && tries < mostTries && err == nil; rounds++ {
		var ok bool
		if ok, err = p.advance(ctx); !ok || err != nil {
			break
		}
		if p.round.Goal > p.final || s.gap > settlingGap*s.firstGap {
			continue
		}
		if c.blind {
			break
		}
		if points, ok := p.newton.Settle(p.points); ok {
			err = p.proveNear(ctx, points)
		}
		tries++
		p.final = max(p.final/10, leastGap*s.firstGap)
	}
	return s.plays[game.Max].Polytope != before[game.Max], cmp.Or(err, context.Cause(ctx))
}

// advance does a round. It reports false if that is too dear, or rounding defeats it.
func (p *polisher) advance(ctx context.Context) (ok bool, err error) {
	s := p.seeder
	p.enter(StageLP)
	if p.grown && !p.begin() {
		return false, nil
	}
	p.aim()
	var steps int
	p.points, steps, ok = p.newton.Run(ctx, p.round)
	if p.spent += work(steps) * p.stepWork; !ok {
		return false, nil
	}
	maxSide, minSide := p.points[game.Max], p.points[game.Min]
	s.plays, s.innerGap = [2]restricted.Play{maxSide.Play, minSide.Play}, maxSide.Best+minSide.Best

	p.enter(StagePricing)
	// A search adds far more than local search does, and so saves rounds.
	for _, t := range p.teams {
		t.favourSearch(2 * (work(steps+beginSteps)*p.stepWork + t.localCost()))
	}
	level := min(p.round.Goal/goalShare, s.gap) / s.firstGap
	if err := s.respond(ctx, polishTremble*level, polishGapShare*s.gap, true); err != nil {
		return false, err
	}
	// The trembles are no part of this gap.
	s.gap, p.grown = max(s.innerGap, 0), false
	for _, r := range s.responses {
		s.gap, p.grown = s.gap+r.found-r.kept, p.grown || r.added > 0
	}
	if s.gap < 2*s.innerGap {
		p.round.Stiffness /= loosening
	} else {
		p.round.Stiffness *= stiffening
	}
	return true, p.checkpoint(ctx)
}

func (p *polisher) begin() bool {
	rows, entries := p.newton.Begin()
	// A nanosecond of a step takes a few bytes at most.
	limit := min(stepShare*float64(coldWork(rows, entries)+quickProgram), float64(longestStep), float64(p.MaxBytes/4))
	stepWork, ok := p.newton.Analyse(limit)
	p.stepWork = work(stepWork)
	p.spent += beginSteps * p.stepWork
	return ok
}

// aim sets the next round's path. Its goal hardly rises when a new fault shows, and falls
// fast once nothing is missing.
func (p *polisher) aim() {
	r, gap := &p.round, p.seeder.gap
	r.FirstGap, r.Goal = max(startShare*gap, p.final/goalShare), min(r.Goal, goalShare*gap)
	if !p.grown {
		r.Goal /= leap
	}
	r.Goal = max(r.Goal, gap/longestPath)
	// A large fault that is mended with little stiffness moves the flows far, and makes others.
	r.Stiffness = max(r.Stiffness, goalShare*gap, leastStiffness*p.final)
	if r.Goal < leap*p.final {
		r.Goal = p.final
	}
}

// proveNear tries to prove the value with exact strategies close to the points.
func (p *polisher) proveNear(ctx context.Context, points [2]restricted.Settled) error {
	p.enter(StageProof)
	polytopes := [2]*restricted.Polytope{points[game.Max].Polytope, points[game.Min].Polytope}
	saddle := program.NewSaddle(p.form, [2]*tbdag.Polytope{&polytopes[game.Max].Polytope, &polytopes[game.Min].Polytope})
	columns, err := saddle.Near(ctx, points)
	if err != nil {
		return err
	}
	// If they are no strategies, the points were not close enough.
	if flows, infeasible := p.checkFlows(polytopes, columns); infeasible == nil {
		var grew bool
		grew, err = p.prove(ctx, flows)
		p.grown = p.grown || grew
	}
	return err
}
