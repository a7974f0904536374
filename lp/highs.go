package lp

import (
	"context"
	"errors"
	"math/big"

	"tmecor/game"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
)

const (
	// simplexRows is the size from which interior point is the faster cold start.
	simplexRows = 500
	// warmPivots take a few cold starts' time. A cold start costs rounds too, since
	// it lands on a distant vertex with faults of its own.
	warmPivots = 3000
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

// runHiGHS solves an image, from the start basis if there is one and that is quick.
func runHiGHS(ctx context.Context, library *highs.Library, image *exact.Image, start *exact.Basis, strategy int) (*highs.Result, error) {
	model := modelOf(image)
	if start != nil {
		result, err := runWarm(ctx, library, model, start, strategy)
		if err == nil && result.Status == highs.Optimal {
			return result, nil
		}
	}
	return library.Solve(ctx, model, coldOptions(image))
}

func runWarm(ctx context.Context, library *highs.Library, model *highs.Model, start *exact.Basis, strategy int) (*highs.Result, error) {
	// Steepest-edge weights would cost a solve for every row before the first pivot.
	const devexPricing = 1
	session, err := library.Open(model, highs.Options{
		"solver":                            "simplex",
		"simplex_dual_edge_weight_strategy": devexPricing,
		"simplex_strategy":                  strategy,
		"simplex_iteration_limit":           warmPivots,
	})
	if err != nil {
		return nil, err
	}
	defer session.Close()
	if err := session.SetBasis(start.Cols, start.Rows); err != nil {
		return nil, err
	}
	return session.Run(ctx)
}

// guide lets the exact layer refine with HiGHS.
func guide(library *highs.Library) exact.Guide {
	if library == nil {
		return nil
	}
	return func(ctx context.Context, image *exact.Image, start *exact.Basis) (exact.Basis, error) {
		result, err := runHiGHS(ctx, library, image, start, dualSimplex)
		if err != nil {
			return exact.Basis{}, err
		}
		if result.BasicCols == nil {
			return exact.Basis{}, errors.New("HiGHS found no basis")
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
