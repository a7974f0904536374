package solver

import (
	"context"

	"tmecor/game"
	"tmecor/internal/memory"
	"tmecor/internal/solver/program"
	"tmecor/internal/solver/restricted"
	"tmecor/lp/exact"
	"tmecor/tbdag"
)

const (
	// bytesPerEntry is about what HiGHS and the exact layer need for each entry of a program.
	bytesPerEntry = 600
	// A warm start may take warmShare of a cold one's work, and leastPivots more.
	warmShare, leastPivots = 0.7, 300
)

// contest is a solve in which both teams have choices.
type contest struct {
	*solver
	// seeder has run seeds times, the last to seedGap. The first program after that had firstRows.
	seeder           *seeder
	seeds, firstRows int
	seedGap          float64
	// polished says that Newton's method has had its turn.
	polished bool
	// exactOnly says that a blind solve has had all that floating point can give.
	exactOnly bool

	// regions is nil where the programs are not confined.
	regions *[2]trustRegion
	// polytopes, basis and roundWork are of the last program.
	polytopes [2]*restricted.Polytope
	basis     *program.WarmBasis
	roundWork work
	// grown is the side whose turn it was in the last adjustment.
	grown game.Side
	// wholeTried is the work at which the whole DAGs were last found too large.
	wholeTried work
}

func (s *solver) solveContest(ctx context.Context) error {
	sizes := scalesOf(s.form)
	s.guide = sizes.temper(s.form)
	s.blind = s.guide != s.form || sizes.shorterBy(visibleBits) > 0
	c := &contest{solver: s}
	var err error
	if s.Whole {
		err = c.buildWhole(ctx)
	} else if !c.takeWhole(ctx) {
		err = c.seed(ctx, firstSeedGap)
	}
	for err == nil {
		if err = c.round(ctx); err == nil {
			err = c.checkpoint(ctx)
		}
	}
	return err
}

// round solves the program over the partial DAGs, and either changes it or proves the value.
func (c *contest) round(ctx context.Context) error {
	c.takeWhole(ctx)
	c.enter(StageLP)
	for _, t := range c.teams {
		if t.planner != nil {
			t.planner.WorkAhead(ctx, (anticipation * c.spent).inEffort())
		}
	}
	saddle := c.writeProgram()
	if c.outgrown(len(saddle.Problem.RHS)) {
		return c.seed(ctx, c.seedGap*reseedFactor)
	}
	if need := int64(len(saddle.Problem.Value)) * bytesPerEntry; need > c.MaxBytes {
		return tooLarge("the linear program is too large: it needs about %s", memory.Format(need))
	}
	if c.exactOnly {
		return c.exactRound(ctx, saddle)
	}
	solution, err := c.solveProgram(ctx, saddle)
	if err != nil {
		return err
	}
	if changed, err := c.adjust(ctx, solution); changed || err != nil {
		return err
	}
	c.enter(StageProof)
	// From here on CFR cannot help, and the exact numbers need its memory.
	c.seeder = nil
	if c.blind {
		c.exactOnly, c.regions, c.basis = true, nil, program.Remember(solution.Basis, c.polytopes)
		return nil
	}
	moved, err := c.driver.Lift(ctx, solution)
	if err != nil {
		return err
	}
	if moved {
		c.spent += liftWork(len(saddle.Problem.RHS), len(saddle.Problem.Value))
		if changed, err := c.adjust(ctx, solution); changed || err != nil {
			return err
		}
	}
	return c.proveVertex(ctx, solution)
}

// exactRound goes on from the last basis without floating point, which would undo all that it cannot see.
func (c *contest) exactRound(ctx context.Context, saddle *program.Saddle) error {
	c.enter(StageProof)
	solution, err := c.driver.SolveExactly(ctx, saddle, c.basis.For(c.polytopes))
	if err != nil {
		return err
	}
	c.spent += liftWork(len(saddle.Problem.RHS), len(saddle.Problem.Value))
	c.basis = program.Remember(solution.Basis, c.polytopes)
	return c.proveVertex(ctx, solution)
}

// writeProgram writes the program over the partial DAGs, within the trust regions.
func (c *contest) writeProgram() *program.Saddle {
	var polytopes [2]*tbdag.Polytope
	var floors [2][]int64
	c.pool.Each(len(c.teams), func(side int) {
		p := restricted.NewPolytope(c.teams[side].partial, c.polytopes[side], c.pool)
		c.polytopes[side], polytopes[side] = p, &p.Polytope
		if c.regions != nil {
			floors[side] = c.regions[side].floors(p)
		}
	})
	form := c.guide
	if c.exactOnly {
		form = c.form
	}
	saddle := program.NewSaddle(form, polytopes)
	if c.regions != nil {
		saddle.Confine(floors)
	}
	return saddle
}

// solveProgram goes on from the last basis if that is quick.
func (c *contest) solveProgram(ctx context.Context, saddle *program.Saddle) (*program.Solution, error) {
	rows, entries := len(saddle.Problem.RHS), len(saddle.Problem.Value)
	cold := coldWork(rows, entries)
	var start *exact.Basis
	if c.basis != nil {
		start, c.basis = c.basis.For(c.polytopes), nil
		pivots := int(warmShare*float64(cold/pivotWork(rows, entries))) + leastPivots
		solution, err := c.driver.Resolve(ctx, saddle, start, c.grown, pivots)
		if solution != nil {
			pivots = solution.Pivots
		}
		c.roundWork = writingWork(entries) + work(pivots)*pivotWork(rows, entries)
		if c.spent += c.roundWork; solution != nil || err != nil {
			return solution, err
		}
	}
	c.spent += cold
	return c.driver.Solve(ctx, saddle, start)
}
