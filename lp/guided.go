package lp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/tbdag"
)

// After blindProofs failed proofs, the stakes left are too small for floating point
// to see. Exact rounds are slow, so DAGs of up to blindEdges then enter the
// program whole.
const (
	blindProofs = 3
	blindEdges  = 20_000
)

// guided is a solve in which both teams have their DAGs.
type guided struct {
	*solver
	teams    [2]*team
	tethered bool
	// grown is the side whose turn it was in the last adjustment.
	grown game.Side
	// run has reached seedGap, and the first program after that had firstRows.
	run       *cfr.Pruned
	seedGap   float64
	firstRows int
	// failedProofs counts the exact solutions that floating point saw no fault in.
	failedProofs int
}

// team is what a guided solve carries from round to round for one side.
type team struct {
	*dagSpace
	// part is the restriction in the latest program, and original maps its edges back.
	part     *tbdag.DAG
	original []tbdag.Edge
	tethers  map[tbdag.Edge]tether
	basis    *sideBasis
}

func (s *solver) runGuided(ctx context.Context, spaces [2]*dagSpace) (err error) {
	g := &guided{solver: s, teams: [2]*team{{dagSpace: spaces[game.Max]}, {dagSpace: spaces[game.Min]}}}
	if !s.Whole {
		g.seed(ctx, firstSeedGap)
	}
	for err = ctx.Err(); err == nil && !s.proved(); {
		err = g.round(ctx)
	}
	return err
}

func (g *guided) wholeEdges() int {
	return g.dags[game.Max].NumEdges() + g.dags[game.Min].NumEdges()
}

func (g *guided) edges() int {
	return g.teams[game.Max].part.NumEdges() + g.teams[game.Min].part.NumEdges()
}

// round solves the restricted program, and either changes it or proves the value.
func (g *guided) round(ctx context.Context) error {
	saddle, basis := g.program()
	if g.outgrown(len(saddle.Problem.RHS)) {
		g.seed(ctx, g.seedGap*reseedFactor)
		return ctx.Err()
	}
	image, err := saddle.Problem.Image()
	if err != nil {
		return err
	}

	// If HiGHS is absent or fails, the exact layer takes over.
	var priced *exact.Basis
	result := g.solveInFloats(ctx, image, basis)
	if result != nil {
		basis = &exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}
	}
	if result != nil && result.Primal != nil && result.Dual != nil {
		if changed, err := g.adjust(ctx, saddle, image, basis, [2][]float64{result.Primal, result.Dual}); changed || err != nil {
			return err
		}
		priced = basis
		g.report(StageProof, g.edges(), g.gap)
	}
	solution, err := exact.Solve(ctx, &saddle.Problem, basis, guide(g.HiGHS))
	if err != nil {
		return err
	}
	if priced == nil || !slices.Equal(priced.Cols, solution.Basis.Cols) || !slices.Equal(priced.Rows, solution.Basis.Rows) {
		if changed, err := g.adjust(ctx, saddle, image, &solution.Basis, inImage(solution, &saddle.Problem)); changed || err != nil {
			return err
		}
	}
	return g.prove(ctx, saddle, solution)
}

// solveInFloats returns nil unless HiGHS finds a basis.
func (g *guided) solveInFloats(ctx context.Context, image *exact.Image, start *exact.Basis) *highs.Result {
	if g.HiGHS == nil {
		return nil
	}
	result, err := runHiGHS(ctx, g.HiGHS, image, start, warmStrategies[g.grown])
	if err != nil || result.BasicCols == nil {
		return nil
	}
	return result
}

// program writes the restricted program, with the last round's basis if there was one.
func (g *guided) program() (*Saddle, *exact.Basis) {
	var parts [2]*tbdag.DAG
	for side, t := range g.teams {
		t.part, t.original = t.restricted()
		parts[side] = t.part
	}
	g.report(StageLP, g.edges(), g.gap)
	saddle := NewSaddle(g.form, parts)
	if g.tethered {
		var floors [2][]int64
		for side, t := range g.teams {
			floors[side] = t.floors(saddle.Polytopes[side])
		}
		saddle.confine(floors)
	}
	if g.teams[game.Max].basis == nil {
		return saddle, nil
	}
	basis := &exact.Basis{Cols: make([]bool, len(saddle.Problem.Cost)), Rows: make([]bool, len(saddle.Problem.RHS))}
	for _, t := range g.teams {
		t.recall(saddle, basis)
	}
	return saddle, basis
}

// adjust learns from a floating-point solution of the image, and reports whether
// it changed the program.
//
// It adds one side's better responses and loosens the other's binding tethers.
// For Max that leaves the basis primal feasible, and for Min dual feasible, so
// the simplex method needs no first phase. The sides take turns.
func (g *guided) adjust(ctx context.Context, saddle *Saddle, image *exact.Image, basis *exact.Basis, values [2][]float64) (changed bool, err error) {
	if g.Whole {
		return false, nil
	}
	g.report(StagePricing, g.edges(), g.gap)
	binding := saddle.binding(image, values)
	saddle.unshift(values)
	var weights [2][]float64
	for side, t := range g.teams {
		t.remember(saddle, basis)
		weights[side] = gather(values[side], saddle.Polytopes[side].Sequence)
	}
	for _, side := range [2]game.Side{g.grown.Opponent(), g.grown} {
		opponent := side.Opponent()
		utility := g.form.Utilities(side, weights[opponent])
		best, added, err := g.teams[side].improve(ctx, utility, floats.Dot(weights[side], utility)+improvementTolerance)
		if err != nil {
			return false, err
		}
		flows := gather(values[opponent], saddle.Polytopes[opponent].Action)
		g.keepDraft(opponent, draft{saddle.dags[opponent], flows, -best})
		g.gap = -g.drafts[game.Max].utility - g.drafts[game.Min].utility
		if loosened := g.tethered && g.teams[opponent].loosen(saddle.Polytopes[opponent], binding[opponent]); loosened || added {
			g.grown = side
			return true, nil
		}
	}
	return false, nil
}

// prove lets each side respond exactly to the other's exact flow. If the program
// has not grown since that last failed, only an unseen tether can be to blame.
func (g *guided) prove(ctx context.Context, saddle *Saddle, solution *exact.Solution) error {
	if g.edges() == g.lastExact {
		if !g.tethered {
			return errors.New("internal error: an exact best response added nothing to the program")
		}
		g.tethered, g.lastExact = false, 0
		return nil
	}
	g.lastExact = g.edges()
	g.report(StageProof, g.edges(), g.gap)
	saddle.unshiftExact(solution)
	flows, err := saddle.flows(solution)
	if err != nil {
		return fmt.Errorf("internal error: the exact optimum is no strategy: %w", err)
	}
	for side, flow := range flows {
		if err := g.challenge(ctx, game.Side(side), flow, nil); err != nil {
			return err
		}
	}
	if g.failedProofs++; g.failedProofs >= blindProofs && g.wholeEdges() <= blindEdges {
		g.Whole, g.tethered = true, false
		for _, t := range g.teams {
			t.support, t.basis = nil, nil
		}
	}
	return nil
}
