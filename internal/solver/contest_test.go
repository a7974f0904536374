package solver

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"tmecor/game"
	"tmecor/internal/solver/program"
	"tmecor/internal/testkit/gametest"
	"tmecor/internal/testkit/highstest"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/seqform"
)

// seeded returns a contest whose CFR has reached a gap.
func seeded(t *testing.T, name string, minimiser int, gap float64) *contest {
	t.Helper()
	form := gametest.Must(seqform.New(t.Context(), gametest.Named(t, name, minimiser)))
	s := newSolver(form, Options{HiGHS: highstest.Library(t), MaxBytes: 1 << 30, Provers: [2]Prover{BySearch, BySearch}})
	t.Cleanup(s.close)
	// These tests are of the programs, which Newton's method would leave nothing to do.
	c := &contest{solver: s, polished: true}
	if err := c.seed(t.Context(), gap); err != nil {
		t.Fatal(err)
	}
	return c
}

func solveExactly(t *testing.T, c *contest) *program.Solution {
	t.Helper()
	solution := gametest.Must(c.solveProgram(t.Context(), c.writeProgram()))
	gametest.Must(c.driver.Lift(t.Context(), solution))
	return solution
}

// payoffOf checks that a solution's flows are strategies, and plays them.
func payoffOf(c *contest, solution *program.Solution) *big.Rat {
	var weights [2]seqform.Vector
	for side, flows := range solution.Exact {
		weights[side] = gametest.Must(c.polytopes[side].Flow(flows.Num, flows.Den)).Weights()
	}
	return c.teams[game.Max].inquire(weights[game.Min]).expectation(weights[game.Max])
}

// HiGHS mends a bad basis without a word, so only an exact lift shows that it was good.
func TestWarmBasisStaysFeasible(t *testing.T) {
	c := seeded(t, "3L133", 2, 3e-2)
	c.regions = nil
	var grown [2]int
	for range 8 {
		before := payoffOf(c, solveExactly(t, c))
		if !gametest.Must(c.adjust(t.Context(), solveExactly(t, c))) {
			break
		}
		grown[c.grown]++
		saddle := c.writeProgram()
		vertex, _, err := exact.Lift(t.Context(), &saddle.Problem, *c.basis.For(c.polytopes))
		if err != nil {
			t.Fatalf("after the %s side grew: %v", c.grown, err)
		}
		flows := [2]exact.Vector{vertex.Primal, vertex.Dual}
		if after := payoffOf(c, &program.Solution{Exact: &flows}); after.Cmp(before) != 0 {
			t.Errorf("after the %s side grew, the basis plays for %v, not %v", c.grown, after, before)
		}
	}
	if slices.Contains(grown[:], 0) {
		t.Errorf("the sides grew %v times", grown)
	}
}

func TestTrustRegionRoundTrips(t *testing.T) {
	c := seeded(t, "3K6", 3, 1e-2)
	for _, region := range c.regions {
		for a, near := range region {
			region[a] = interval{near.centre, min(near.centre, 1e-4)}
		}
	}
	regions, widenings := c.regions, 0
	var solution *program.Solution
	for binding := true; binding; widenings++ {
		solution, binding = solveExactly(t, c), false
		payoffOf(c, solution)
		for side, region := range regions {
			for column, floor := range region.floors(c.polytopes[side]) {
				flow := new(big.Rat).SetFrac(solution.Exact[side].Num[column], solution.Exact[side].Den)
				if approximate, _ := flow.Float64(); approximate-solution.Flows[side][column] > 1e-7 {
					t.Fatalf("a flow is %v exactly, and %v in floating point", approximate, solution.Flows[side][column])
				}
				if flow.Cmp(big.NewRat(floor, 1<<program.FloorBits)) < 0 {
					t.Fatalf("the flow %v is below its floor", flow)
				}
			}
			binding = region.widen(c.polytopes[side], solution.Binding[side]) > 0 || binding
		}
	}
	confined := payoffOf(c, solution)
	c.regions = nil
	if free := payoffOf(c, solveExactly(t, c)); confined.Cmp(free) != 0 || widenings < 2 {
		t.Errorf("after %d widenings no floor binds, and the value is %v; with no floors it is %v", widenings-1, confined, free)
	}
}

func TestOutgrownProgramIsReseeded(t *testing.T) {
	c := seeded(t, "3L133", 3, 1e-1)
	steps, gap := c.seeder.cfr.Steps, c.seeder.relativeGap()
	// As if the first program had been far smaller.
	c.firstRows = -cheapRows
	if err := c.round(t.Context()); err != nil {
		t.Fatal(err)
	}
	if c.seeder.cfr.Steps <= steps || c.seeder.relativeGap() > gap/2 || c.driver.ByHiGHS > 0 {
		t.Errorf("from %d steps and a gap of %g, CFR went to %d and %g", steps, gap, c.seeder.cfr.Steps, c.seeder.relativeGap())
	}
	for side, team := range c.teams {
		for a := range c.regions[side] {
			if !slices.Contains(team.partial.Snapshot().Edges, a) {
				t.Fatalf("action %d has a floor, but is not in the program", a)
			}
		}
	}
}

var errBroken = errors.New("broken")

// flaky is a HiGHS that fails after some solves.
type flaky struct {
	*highs.Library
	solves int
}

func (f *flaky) Open(*highs.Model, highs.Options) (*highs.Session, error) { return nil, errBroken }

func (f *flaky) Solve(ctx context.Context, model *highs.Model, options highs.Options) (*highs.Result, error) {
	if f.solves--; f.solves < 0 {
		return nil, errBroken
	}
	return f.Library.Solve(ctx, model, options)
}

func TestHiGHSFailureIsSurvivedAndReported(t *testing.T) {
	for solves := range 2 {
		c := seeded(t, "3K6", 3, 1e-1)
		c.driver.HiGHS = &flaky{c.HiGHS, solves}
		var err error
		for err == nil {
			err = c.round(t.Context())
		}
		result := gametest.Must(c.finish(t.Context(), err))
		for _, g := range result.Guarantees {
			if g.Bound.RatString() != "-427/18055" {
				t.Errorf("failing after %d solves: a bound is %v", solves, g.Bound)
			}
		}
		if !errors.Is(result.HiGHSFailure, errBroken) || result.OnlyBuiltin != (solves == 0) {
			t.Errorf("failing after %d solves: the result says %v, and only built-in is %v", solves, result.HiGHSFailure, result.OnlyBuiltin)
		}
	}
}
