package program

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
)

// Tolerance is the least gain, in scaled utility, that floating point is trusted to
// see. It only decides when exact arithmetic takes over.
const Tolerance = 1e-9

const (
	// simplexRows is the size from which interior point is the faster cold start.
	simplexRows = 500
	// refiningPivots take a few cold starts' time.
	refiningPivots = 3000
)

// The values of HiGHS's option simplex_strategy.
const dualSimplex, primalSimplex = 1, 4

// warmStrategies suit a basis beside which one side's part of the program has grown.
var warmStrategies = [2]int{game.Max: primalSimplex, game.Min: dualSimplex}

// coldOptions suit a program with no basis to start from: interior point with
// presolve and crossover beats the simplex method on all but tiny ones.
func coldOptions(image *exact.Image) highs.Options {
	if len(image.RowLower) < simplexRows {
		return highs.Options{"solver": "simplex"}
	}
	return highs.Options{"solver": "ipm", "run_crossover": "on"}
}

func modelOf(image *exact.Image) *highs.Model {
	return &highs.Model{
		Cost: image.Cost, ColLower: image.ColLower, ColUpper: image.ColUpper,
		RowLower: image.RowLower, RowUpper: image.RowUpper,
		Start: image.Start, Index: image.Index, Value: image.Value,
	}
}

// HiGHS is what a Driver needs of a [highs.Library].
type HiGHS interface {
	Open(*highs.Model, highs.Options) (*highs.Session, error)
	Solve(context.Context, *highs.Model, highs.Options) (*highs.Result, error)
}

// Driver solves saddle-point programs: with HiGHS if there is one and it works,
// and otherwise with the built-in solver.
type Driver struct {
	HiGHS HiGHS
	// Failure is the first error with which HiGHS failed.
	Failure error
	// ByHiGHS and ByBuiltin count the programs that each has solved.
	ByHiGHS, ByBuiltin int
}

// Solution is an optimum of a Saddle, as far as floating point can tell.
type Solution struct {
	// Flows holds each side's flows by column, and Binding marks those that a floor holds back.
	Flows   [2][]float64
	Binding [2][]bool
	Basis   *exact.Basis
	// Pivots counts HiGHS's simplex iterations.
	Pivots int
	// Exact holds the same flows exactly, once they are known to be optimal.
	Exact *[2]exact.Vector

	saddle *Saddle
	image  *exact.Image
}

// Solve finds an optimal vertex from scratch. The built-in solver begins at the
// hint, which may be nil.
func (d *Driver) Solve(ctx context.Context, saddle *Saddle, hint *exact.Basis) (*Solution, error) {
	if d.HiGHS != nil {
		solution, err := newSolution(saddle)
		if err != nil {
			return nil, err
		}
		result, err := d.runCold(ctx, solution.image)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err == nil {
			return d.accept(solution, result), nil
		}
		d.Failure = cmp.Or(d.Failure, err)
	}
	d.ByBuiltin++
	return d.SolveExactly(ctx, saddle, hint)
}

// SolveExactly has the exact layer find an optimum, from a start that may be nil.
func (d *Driver) SolveExactly(ctx context.Context, saddle *Saddle, start *exact.Basis) (*Solution, error) {
	solution, err := newSolution(saddle)
	if err != nil {
		return nil, err
	}
	solution.Basis = start
	_, err = d.Lift(ctx, solution)
	return solution, err
}

// Resolve has HiGHS find an optimal vertex from a basis that was optimal before the
// given side's part of the program grew. It returns nil if that takes more pivots
// than are allowed, or fails.
func (d *Driver) Resolve(ctx context.Context, saddle *Saddle, start *exact.Basis, grown game.Side, pivots int) (*Solution, error) {
	solution, err := newSolution(saddle)
	if err != nil || d.HiGHS == nil {
		return nil, err
	}
	if result := d.runWarm(ctx, solution.image, start, warmStrategies[grown], pivots); result != nil {
		return d.accept(solution, result), nil
	}
	return nil, context.Cause(ctx)
}

func newSolution(saddle *Saddle) (*Solution, error) {
	image, err := saddle.Problem.Image()
	return &Solution{saddle: saddle, image: image}, err
}

func (d *Driver) accept(s *Solution, result *highs.Result) *Solution {
	d.ByHiGHS++
	s.Basis, s.Pivots = &exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}, result.Iterations
	s.read([2][]float64{result.Primal, result.Dual})
	return s
}

// Lift makes a solution exact, and reports whether that took it to another vertex.
func (d *Driver) Lift(ctx context.Context, s *Solution) (moved bool, err error) {
	if s.Exact != nil {
		return false, nil
	}
	optimum, err := exact.Solve(ctx, &s.saddle.Problem, s.Basis, d.guide())
	if err != nil {
		return false, err
	}
	moved = s.Flows[game.Max] == nil || !slices.Equal(s.Basis.Cols, optimum.Basis.Cols) || !slices.Equal(s.Basis.Rows, optimum.Basis.Rows)
	if moved {
		s.read(inImage(optimum, &s.saddle.Problem))
	}
	s.Basis, s.Exact = &optimum.Basis, new(s.saddle.unshiftExact(optimum))
	return moved, nil
}

func (s *Solution) read(values [2][]float64) {
	s.Binding, s.Flows = s.saddle.binding(s.image, values), s.saddle.unshift(values)
}

func (d *Driver) runCold(ctx context.Context, image *exact.Image) (*highs.Result, error) {
	result, err := d.HiGHS.Solve(ctx, modelOf(image), coldOptions(image))
	if err == nil && !complete(result) {
		err = fmt.Errorf("HiGHS found no basis for a program of %d rows (its status: %v)", len(image.RowLower), result.Status)
	}
	return result, err
}

// runWarm returns nil unless it reaches an optimum. A cold start is then tried, and
// reports any failure that lasts.
func (d *Driver) runWarm(ctx context.Context, image *exact.Image, start *exact.Basis, strategy, pivots int) *highs.Result {
	// Steepest-edge weights would cost a solve for every row before the first pivot,
	// and the image is scaled already.
	const devexPricing, noScaling = 1, 0
	session, err := d.HiGHS.Open(modelOf(image), highs.Options{
		"solver":                            "simplex",
		"simplex_dual_edge_weight_strategy": devexPricing,
		"simplex_scale_strategy":            noScaling,
		"simplex_strategy":                  strategy,
		"simplex_iteration_limit":           pivots,
	})
	if err != nil {
		return nil
	}
	defer session.Close()
	if session.SetBasis(start.Cols, start.Rows) != nil {
		return nil
	}
	result, err := session.Run(ctx)
	if err != nil || result.Status != highs.Optimal || !complete(result) {
		return nil
	}
	return result
}

func complete(r *highs.Result) bool { return r.Primal != nil && r.Dual != nil && r.BasicCols != nil }

// guide lets the exact layer refine with HiGHS. It has other means where that fails.
func (d *Driver) guide() exact.Guide {
	if d.HiGHS == nil {
		return nil
	}
	return func(ctx context.Context, image *exact.Image, start *exact.Basis) (_ exact.Basis, err error) {
		var result *highs.Result
		if start != nil {
			result = d.runWarm(ctx, image, start, dualSimplex, refiningPivots)
		}
		if result == nil {
			if result, err = d.runCold(ctx, image); err != nil {
				return exact.Basis{}, err
			}
		}
		return exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}, nil
	}
}

// inImage returns an exact solution's primal and dual as the problem's image would have them.
func inImage(solution *exact.Solution, p *exact.Problem) (values [2][]float64) {
	for side, v := range [2]exact.Vector{solution.Primal, solution.Dual} {
		denominator := new(big.Float).SetPrec(64).SetInt(v.Den)
		quotient := new(big.Float).SetPrec(64)
		for i, numerator := range v.Num {
			var shift int32
			if game.Side(side) == game.Max {
				shift = -p.ColShift[i]
			} else {
				shift = p.CostShift - p.RowShift[i]
			}
			value, _ := quotient.SetMantExp(quotient.Quo(quotient.SetInt(numerator), denominator), int(shift)).Float64()
			values[side] = append(values[side], value)
		}
	}
	return values
}
