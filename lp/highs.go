package lp

import (
	"context"
	"errors"
	"math/big"

	"tmecor/lp/exact"
	"tmecor/lp/highs"
)

// coldOptions suit a program with no basis to start from: interior point with
// presolve and crossover beats the simplex method on all but tiny ones.
func coldOptions(image *exact.Image) highs.Options {
	if len(image.RowLower) < simplexRows {
		return highs.Options{"solver": "simplex"}
	}
	return highs.Options{"solver": "ipm", "run_crossover": "on"}
}

var simplexRows = tune("SIMPLEX", 500)

func runHiGHS(ctx context.Context, library *highs.Library, image *exact.Image, start *exact.Basis) (*highs.Result, error) {
	model := &highs.Model{
		Cost: image.Cost, ColLower: image.ColLower, ColUpper: image.ColUpper,
		RowLower: image.RowLower, RowUpper: image.RowUpper,
		Start: image.Start, Index: image.Index, Value: image.Value,
	}
	if start == nil {
		return library.Solve(ctx, model, coldOptions(image))
	}
	session, err := library.Open(model, highs.Options{"solver": "simplex"})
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
		result, err := runHiGHS(ctx, library, image, start)
		if err != nil {
			return exact.Basis{}, err
		}
		if result.BasicCols == nil {
			return exact.Basis{}, errors.New("HiGHS found no basis")
		}
		return exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}, nil
	}
}

// approximate returns an exact vector in floating point.
func approximate(v exact.Vector) []float64 {
	floats := make([]float64, len(v.Num))
	denominator := new(big.Float).SetPrec(64).SetInt(v.Den)
	quotient := new(big.Float).SetPrec(64)
	for i, numerator := range v.Num {
		floats[i], _ = quotient.Quo(quotient.SetInt(numerator), denominator).Float64()
	}
	return floats
}
