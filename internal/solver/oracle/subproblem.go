package oracle

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/verify"
)

// tolerance is the least difference that floating point is believed on, where
// the largest utility is near 1.
const tolerance = 1e-8

// One unit of effort pays for a pivot on a program with pivotEntriesPerEffort
// entries, or for the rest of a case's work on one with caseEntriesPerEffort.
// Both were measured on Kuhn poker with 20 and 30 cards.
const pivotEntriesPerEffort, caseEntriesPerEffort = 400_000, 3_000

// devexPricing is a value of HiGHS's option simplex_dual_edge_weight_strategy. From a given
// basis it saves a third of the time on Kuhn poker and formulas, since it needs no weights.
const devexPricing = 1

// question asks whether any plan's utility in a program is over a limit.
type question struct {
	*program
	limit *big.Rat
	// library is nil if HiGHS is absent.
	library *highs.Library
}

// subproblem is a case of a proof: the plans that take some decided actions. Its solution
// depends on nothing but its parent's, so any core may find it at any time.
type subproblem struct {
	*question
	decided choices
	// basis is over all the columns. It is the parent's at first.
	basis exact.Basis

	// step is the subproblem's line in the proof, and children has one for each action if that branches.
	step     verify.Case
	children []*subproblem
	// flows is nil unless the relaxation is over the limit.
	flows  flows
	effort float64
	// highsFailure has been survived, and err has not.
	highsFailure, err error
}

// solve goes on from the parent's basis in a session of its own.
func (c *subproblem) solve(ctx context.Context) {
	var result *highs.Result
	if c.library != nil && c.basis.Cols != nil {
		result, c.highsFailure = c.solveInFloats(ctx)
	}
	c.conclude(ctx, result)
}

func (c *subproblem) solveInFloats(ctx context.Context) (*highs.Result, error) {
	model := *c.model
	model.ColUpper = slices.Clone(model.ColUpper)
	for column, excluded := range c.excluded() {
		if excluded {
			model.ColUpper[column] = 0
		}
	}
	session, err := c.library.Open(&model, simplexOptions)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	session.SetOptions(highs.Options{"simplex_dual_edge_weight_strategy": devexPricing})
	if err := session.SetBasis(c.basis.Cols, c.basis.Rows); err != nil {
		return nil, err
	}
	return requireOptimum(session.Run(ctx))
}

func requireOptimum(result *highs.Result, err error) (*highs.Result, error) {
	if err == nil && (result.Status != highs.Optimal || result.BasicCols == nil || result.Dual == nil) {
		return nil, fmt.Errorf("HiGHS gave no optimal basis for a relaxation: its status is %v", result.Status)
	}
	return result, err
}

func (c *subproblem) excluded() []bool {
	excluded := make([]bool, c.numColumns())
	c.exclude(excluded, c.decided)
	return excluded
}

// conclude ends the case or branches, given HiGHS's optimum or nil.
func (c *subproblem) conclude(ctx context.Context, result *highs.Result) {
	c.effort += float64(c.size()) / caseEntriesPerEffort
	solution, err := c.relax(ctx, result)
	if c.err = err; solution == nil {
		return
	}
	c.flows = c.relaxation.flows(solution)
	at := c.flows.mostDivided(c.decided, c.importance)
	// Then only the rounded plan is left, and its bound needs no multipliers.
	if at == noSlot {
		return
	}
	c.step = verify.Case{Branch: true, Infoset: c.infosets[at].id}
	for action := range int32(c.infosets[at].actions) {
		child := &subproblem{question: c.question, decided: slices.Clone(c.decided), basis: c.basis}
		child.decided[at] = action
		c.children = append(c.children, child)
	}
}

// relax returns the relaxation's solution if that is over the limit. Otherwise it makes the case a leaf.
func (c *subproblem) relax(ctx context.Context, result *highs.Result) ([]float64, error) {
	excluded := c.excluded()
	if result == nil {
		return c.relaxExactly(ctx, excluded)
	}
	c.effort += c.pivotEffort(result.Iterations)
	c.basis = exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}
	slack := c.scaled(c.limit.Num(), c.limit.Denom()) + result.Objective
	switch {
	case slack < -tolerance:
		return result.Primal, nil
	case slack > tolerance && c.endWith(c.roundedDual(result.Dual, slack), excluded):
		return nil, nil
	}
	// Excluded columns that are basic, at 0, must stay for the basis to be whole.
	columns, basis := c.restrict(func(k column) bool { return !excluded[k] || c.basis.Cols[k] })
	if lifted, _, err := exact.Lift(ctx, c.exactProblem(columns), *basis); err == nil && c.endWith(c.exactDual(lifted.Dual), excluded) {
		return nil, nil
	}
	return c.relaxExactly(ctx, excluded)
}

func (p *program) pivotEffort(pivots int) float64 {
	return float64(p.size()+1) * float64(pivots) / pivotEntriesPerEffort
}

func (p *program) pivotsFor(effort float64) int {
	return int(min(math.Ceil(effort/p.pivotEffort(1)), math.MaxInt32))
}

func (c *subproblem) relaxExactly(ctx context.Context, excluded []bool) ([]float64, error) {
	c.effort += c.pivotEffort(c.numRows())
	columns, start := c.restrict(func(k column) bool { return !excluded[k] })
	optimum, err := exact.Solve(ctx, c.exactProblem(columns), start, nil)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	solution := make([]float64, c.numColumns())
	c.basis = exact.Basis{Cols: make([]bool, c.numColumns()), Rows: optimum.Basis.Rows}
	for i, k := range columns {
		solution[k] = quotient(optimum.Primal.Num[i], optimum.Primal.Den, 0)
		c.basis.Cols[k] = optimum.Basis.Cols[i]
	}
	if c.endWith(c.exactDual(optimum.Dual), excluded) {
		return nil, nil
	}
	return solution, nil
}

// restrict lists the columns to keep, with the basis on them, if any.
func (c *subproblem) restrict(keep func(column) bool) (columns []column, basis *exact.Basis) {
	for k := range column(c.numColumns()) {
		if keep(k) {
			columns = append(columns, k)
		}
	}
	if c.basis.Cols == nil {
		return columns, nil
	}
	basis = &exact.Basis{Rows: c.basis.Rows}
	for _, k := range columns {
		basis.Cols = append(basis.Cols, c.basis.Cols[k])
	}
	return columns, basis
}

// endWith makes the case a leaf, if the dual keeps it within the limit.
func (c *subproblem) endWith(d dual, excluded []bool) bool {
	if c.bound(d, excluded).Cmp(c.limit) > 0 {
		return false
	}
	c.step = d.leaf()
	return true
}
