package exact

import (
	"context"
	"fmt"
	"math/big"

	"golang.org/x/sync/errgroup"
)

// singularPrimes is how many primes must divide a basis's determinant before Lift calls it singular.
// A regular basis passes for singular only if it was built from these very primes.
const singularPrimes = 3

// Lift returns the exact primal and dual solutions of a basis, and whether both are feasible, which makes them optimal.
// The error wraps [ErrSingular] if the basis is singular or has the wrong size.
func Lift(ctx context.Context, problem *Problem, basis Basis) (solution *Solution, optimal bool, err error) {
	lp, err := newProgram(problem)
	if err != nil {
		return nil, false, err
	}
	basic := basis.variables()
	if !basis.fits(lp.rows, lp.cols) || len(basic) != lp.rows {
		return nil, false, fmt.Errorf("%w: it marks %d of %d columns and %d rows, for a problem of %d columns and %d rows",
			ErrSingular, len(basic), len(basis.Cols), len(basis.Rows), lp.cols, lp.rows)
	}
	b, err := lp.factorise(ctx, basic, singularPrimes)
	if err != nil {
		return nil, false, err
	}
	v, err := lp.lift(ctx, b)
	if err != nil {
		return nil, false, err
	}
	return lp.solution(v), v.optimal(), nil
}

// LiftIndependent returns the exact primal and dual solutions of a basis with as many columns as are independent.
// Where the equations A x = b and Aᵀ y = c have solutions, these are some. It asks nothing of their signs.
func LiftIndependent(ctx context.Context, problem *Problem) (*Solution, error) {
	lp, err := newProgram(problem)
	if err != nil {
		return nil, err
	}
	columns := make([]int32, lp.cols)
	for j := range columns {
		columns[j] = int32(j)
	}
	v, err := lp.vertexNear(ctx, columns)
	if err != nil {
		return nil, err
	}
	return lp.solution(v), nil
}

// A factoredBasis is a list of variables whose columns have been eliminated modulo a prime.
type factoredBasis struct {
	basic   []int32
	matrix  sparse[*big.Int]
	field   *primeField
	factors *factors[uint64]
}

func (b *factoredBasis) primal() *system { return primalSystem(b.field, b.factors, b.matrix) }
func (b *factoredBasis) dual() *system   { return dualSystem(b.field, b.factors, b.matrix) }

// factorise tries up to the given number of primes. With ErrSingular it also returns the last attempt.
func (lp *program) factorise(ctx context.Context, basic []int32, primes int) (*factoredBasis, error) {
	b := &factoredBasis{basic: basic, matrix: lp.matrix.pick(basic), field: firstField}
	for {
		var err error
		if b.factors, err = factorise(ctx, b.field, b.field.image(b.matrix), lp.rows); err != nil {
			return nil, err
		}
		if len(b.factors.row) == lp.rows && len(basic) == lp.rows {
			return b, nil
		}
		if primes--; primes == 0 {
			return b, ErrSingular
		}
		b.field = b.field.next()
	}
}

// A vertex is a regular basis with its exact solutions.
type vertex struct {
	basic                        []int32
	x                            Vector // beside basic
	y                            Vector
	primalFeasible, dualFeasible bool
}

func (v *vertex) optimal() bool { return v.primalFeasible && v.dualFeasible }

func (lp *program) lift(ctx context.Context, b *factoredBasis) (*vertex, error) {
	v := &vertex{basic: b.basic}
	var both errgroup.Group
	both.Go(func() (err error) {
		if v.y, err = b.dual().solve(ctx, gather(lp.cost, b.basic)); err == nil {
			v.dualFeasible = lp.dualFeasible(b.basic, v.y)
		}
		return err
	})
	both.Go(func() (err error) {
		if v.x, err = b.primal().solve(ctx, lp.rhs); err == nil {
			v.primalFeasible = lp.primalFeasible(b.basic, v.x)
		}
		return err
	})
	return v, both.Wait()
}

func (lp *program) primalFeasible(basic []int32, x Vector) bool {
	for k, v := range basic {
		if !lp.kinds[v].allows(x.Num[k].Sign()) {
			return false
		}
	}
	return true
}

func (lp *program) dualFeasible(basic []int32, y Vector) bool {
	var a accumulator
	for _, v := range lp.movable(basic) {
		if lp.kinds[v].improvedBy(lp.reducedCost(&a, v, lp.cost, y).Sign()) {
			return false
		}
	}
	return true
}

// movable lists the nonbasic variables that are not fixed.
func (lp *program) movable(basic []int32) []int {
	isBasic := make([]bool, len(lp.kinds))
	for _, v := range basic {
		isBasic[v] = true
	}
	movable := make([]int, 0, lp.cols)
	for v, k := range lp.kinds {
		if !isBasic[v] && k != fixed {
			movable = append(movable, v)
		}
	}
	return movable
}

func (lp *program) solution(v *vertex) *Solution {
	primal := zeros(lp.cols)
	for k, j := range v.basic {
		if int(j) < lp.cols {
			primal[j] = v.x.Num[k]
		}
	}
	return &Solution{Primal: Vector{primal, v.x.Den}, Dual: v.y, Basis: basisOf(v.basic, lp.rows, lp.cols)}
}
