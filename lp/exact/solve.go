package exact

import (
	"context"
	"errors"
)

// Solve returns an exact optimum, or [ErrInfeasible] or [ErrUnbounded].
//
// It begins at start, which may be nil, singular, infeasible or of the wrong size. The guide may be nil too:
// the package's own floating-point simplex method takes over from a guide that is absent or stops helping.
func Solve(ctx context.Context, problem *Problem, start *Basis, guide Guide) (*Solution, error) {
	lp, err := newProgram(problem)
	if err != nil {
		return nil, err
	}
	if len(problem.RowShift)+len(problem.ColShift) == 0 {
		lp.scaling = lp.equilibrated()
	}
	guides := []Guide{floatSimplex}
	if guide != nil {
		guides = []Guide{guide, floatSimplex}
	}
	v, err := lp.approach(ctx, lp.firstBasis(ctx, start, guides), guides)
	if err == nil && !v.optimal() {
		v, err = lp.pivotToOptimum(ctx, v)
	}
	if err != nil {
		return nil, err
	}
	return lp.solution(v), nil
}

// approach gets as near an optimum as it can without exact pivots.
func (lp *program) approach(ctx context.Context, basic []int32, guides []Guide) (v *vertex, err error) {
	span := lp.span()
	if span <= visibleBits {
		if v, err = lp.vertexNear(ctx, basic); err == nil {
			v, err = lp.refineWithEach(ctx, v, guides)
		}
		if err != nil || v.optimal() {
			return v, err
		}
		basic = v.basic
	}
	precisions := precisionsFor(span)
	for i, precision := range precisions {
		if basic, err = precision.optimise(ctx, lp, basic, i == len(precisions)-1); err == nil {
			v, err = lp.vertexNear(ctx, basic)
		}
		if err != nil || v.optimal() {
			break
		}
	}
	return v, err
}

// refineWithEach refines with one guide after another, and keeps each result that has fewer faults.
func (lp *program) refineWithEach(ctx context.Context, v *vertex, guides []Guide) (*vertex, error) {
	for _, guide := range guides {
		if v.optimal() {
			break
		}
		refined, err := lp.refine(ctx, v, guide)
		if err != nil {
			return nil, err
		}
		if refined.optimal() || lp.residualsAt(refined).faults < lp.residualsAt(v).faults {
			v = refined
		}
	}
	return v, nil
}

// firstBasis returns the variables of start if it fits, or else of the first guide's basis that does, or else none.
func (lp *program) firstBasis(ctx context.Context, start *Basis, guides []Guide) []int32 {
	if start != nil && start.fits(lp.rows, lp.cols) {
		return start.variables()
	}
	for _, guide := range guides {
		if basis, err := guide(ctx, lp.image(), nil); err == nil && basis.fits(lp.rows, lp.cols) {
			return basis.variables()
		}
	}
	return nil
}

// vertexNear lifts a basis made of as many of the variables as are independent, and slacks for the rest.
func (lp *program) vertexNear(ctx context.Context, basic []int32) (*vertex, error) {
	b, err := lp.factorise(ctx, basic, 1)
	if errors.Is(err, ErrSingular) {
		b, err = lp.factorise(ctx, b.factors.completed(basic, lp.rows, lp.cols), 1)
	}
	if err != nil {
		return nil, err
	}
	return lp.lift(ctx, b)
}
