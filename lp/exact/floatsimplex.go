package exact

import (
	"context"
	"math"
	"slices"
)

const (
	// feasibilityTolerance is how far a float may pass its bound, and optimalityTolerance how far a reduced cost may
	// have the wrong sign. They are tight because each error left costs a round of refinement.
	feasibilityTolerance = 1e-10
	optimalityTolerance  = 1e-10

	// perturbation is how far bounds are relaxed to break degenerate ties: well above the tolerance,
	// and below most true differences.
	perturbation = 1e-7

	// A violation costs firstPenalty times the largest cost. While that leaves violations, it grows by
	// penaltyGrowth; past lastPenalty the costs are lost in rounding, and the problem looks infeasible.
	firstPenalty  = 1
	penaltyGrowth = 8
	lastPenalty   = 1e12

	// pivotsPerVariable ends a run that rounding has sent in circles. Sound runs need about one.
	pivotsPerVariable = 20
)

// A simplex runs the primal simplex method in floating point, with projected steepest-edge pricing.
// It minimises the cost plus a penalty on violated bounds, so it can start from any basis and stay near it.
type simplex struct {
	rows, cols   int
	matrix       sparse[float64] // a line for each variable; a row's slack is its activity
	byRow        sparse[float64]
	kinds        []kind
	cost, bound  []float64
	relaxedBound []float64
	relaxation   float64
	penalty      float64

	lu        floatLU
	isBasic   []bool
	x         []float64
	violation []float64 // -1 below the bound, 1 above a fixed one, else 0
	pricing

	column           []float64 // the entering column in terms of the basis, by slot
	support          []int32   // of column
	breaks, blockers []breakpoint
	pivots           int
}

// floatSimplex is the built-in Guide. It handles the bounds that this package's images have: none, lower, or fixed.
func floatSimplex(ctx context.Context, image *Image, start *Basis) (Basis, error) {
	s := newSimplex(image)
	basic, err := s.firstBasis(ctx, start)
	if err != nil {
		return Basis{}, err
	}
	for _, relaxation := range []float64{perturbation, perturbation / 100, 0} {
		s.relaxation = relaxation
		copy(s.relaxedBound, s.bound)
		for _, v := range basic {
			s.relax(v)
		}
		if err := s.optimise(ctx, basic); err != nil {
			return Basis{}, err
		}
		basic = s.basicVariables()
	}
	return basisOf(basic, s.rows, s.cols), nil
}

func newSimplex(image *Image) *simplex {
	rows, cols := len(image.RowLower), len(image.Cost)
	variables := cols + rows
	s := &simplex{
		rows: rows, cols: cols,
		matrix: sparse[float64]{slices.Clip(image.Start), slices.Clip(image.Index), slices.Clip(image.Value)},
		kinds:  make([]kind, variables), cost: slices.Concat(image.Cost, make([]float64, rows)),
		bound: slices.Concat(image.ColLower, image.RowLower), relaxedBound: make([]float64, variables),
		isBasic: make([]bool, variables), x: make([]float64, variables), violation: make([]float64, variables),
		pricing: newPricing(rows, variables), column: make([]float64, rows+maxUpdates),
		support: make([]int32, rows+maxUpdates), penalty: firstPenalty,
	}
	for i := range rows {
		s.matrix.add(int32(i), -1)
		s.matrix.endLine()
	}
	s.byRow = s.matrix.transpose(rows)
	for v, upper := range slices.Concat(image.ColUpper, image.RowUpper) {
		switch {
		case upper == s.bound[v]:
			s.kinds[v] = fixed
		case math.IsInf(s.bound[v], -1):
			s.kinds[v], s.bound[v] = free, 0
		}
	}
	return s
}

func (s *simplex) firstBasis(ctx context.Context, start *Basis) ([]int32, error) {
	if start != nil {
		return start.variables(), nil
	}
	basic := s.crashEquations()
	copy(s.relaxedBound, s.bound)
	if err := s.refactor(ctx, basic); err != nil {
		return nil, err
	}
	s.crashInequalities(basic)
	return basic, nil
}

// relax lowers the bound of a variable that is becoming basic by a small random amount.
func (s *simplex) relax(v int32) {
	if s.kinds[v] == boundedBelow {
		fraction := float64(scramble(uint64(s.pivots)<<32|uint64(v))>>11) / (1 << 53)
		s.relaxedBound[v] -= s.relaxation * (1 + fraction)
	}
}

func (s *simplex) basicVariables() []int32 {
	return Basis{s.isBasic[:s.cols], s.isBasic[s.cols:]}.variables()
}

// optimise pivots until it can do no better. It leaves the reason for exact arithmetic to find.
func (s *simplex) optimise(ctx context.Context, basic []int32) error {
	if err := s.refactor(ctx, basic); err != nil {
		return err
	}
	for limit := pivotsPerVariable * len(s.kinds); s.pivots < limit && ctx.Err() == nil; s.pivots++ {
		entering := s.chooseEntering()
		result := noProgress
		if entering != none {
			result = s.pivot(entering)
		}
		switch {
		case result == pivotMade:
		case result == factorsWorn || len(s.lu.retired) > 0:
			if err := s.refactor(ctx, s.basicVariables()); err != nil {
				return err
			}
		case s.penalty < lastPenalty && slices.ContainsFunc(s.violation, func(v float64) bool { return v != 0 }):
			s.penalty *= penaltyGrowth
			s.price()
		case entering != none:
			s.candidate(entering).reducedCost = 0 // a ray, or no pivot large enough: see what the other variables can do
		default:
			return nil
		}
	}
	return ctx.Err()
}

// refactor factorises a basis and computes its values and reduced costs afresh.
func (s *simplex) refactor(ctx context.Context, basic []int32) error {
	if err := s.lu.factorise(ctx, &s.matrix, basic, s.rows); err != nil {
		return err
	}
	clear(s.isBasic)
	clear(s.violation)
	for _, v := range s.lu.basic {
		s.isBasic[v] = true
	}
	clear(s.column)
	for v, bound := range s.relaxedBound {
		if s.x[v] = bound; !s.isBasic[v] && bound != 0 {
			s.addToColumn(int32(v), -bound)
		}
	}
	s.lu.solve(s.column)
	for slot, v := range s.lu.basic {
		s.x[v] = s.column[slot]
		s.violation[v] = s.violationOf(v)
	}
	s.listCandidates()
	s.price()
	return nil
}

func (s *simplex) addToColumn(v int32, multiple float64) {
	index, value := s.matrix.line(int(v))
	for k, i := range index {
		s.column[s.lu.slotOfRow[i]] += multiple * value[k]
	}
}

// solveColumn expresses a variable's column in terms of the basis.
func (s *simplex) solveColumn(v int32) {
	clear(s.column)
	s.addToColumn(v, 1)
	s.lu.solve(s.column)
	support, size := s.support[:cap(s.support)], 0
	for slot, x := range s.column[:len(s.lu.basic)] {
		support[size] = int32(slot)
		if math.Abs(x) > negligible {
			size++
		}
	}
	s.support = support[:size]
}

func (s *simplex) violationOf(v int32) float64 {
	switch excess := s.x[v] - s.relaxedBound[v]; {
	case s.kinds[v] != free && excess < -feasibilityTolerance:
		return -1
	case s.kinds[v] == fixed && excess > feasibilityTolerance:
		return 1
	default:
		return 0
	}
}

type pivotResult int

const (
	pivotMade pivotResult = iota
	factorsWorn
	noProgress
)

func (s *simplex) pivot(entering int32) pivotResult {
	s.solveColumn(entering)
	d := s.candidate(entering).reducedCost
	direction := -math.Copysign(1, d)
	slot, step := s.chooseLeaving(direction, math.Abs(d))
	if slot == none {
		return noProgress
	}
	leaving := s.lu.basic[slot]
	s.updatePricing(entering, slot)
	repriceDue := s.move(entering, leaving, direction*step)
	if !s.lu.exchange(slot, entering, s.column[slot]) {
		return factorsWorn
	}
	if repriceDue {
		s.price()
	}
	return pivotMade
}

// move changes the entering variable by step, and the basic ones with it.
// It reports whether the violation of one that stays basic has changed, and with it the objective.
func (s *simplex) move(entering, leaving int32, step float64) (changed bool) {
	for _, slot := range s.support {
		v := s.lu.basic[slot]
		s.x[v] -= step * s.column[slot]
		if violation := s.violationOf(v); violation != s.violation[v] && v != leaving {
			s.violation[v], changed = violation, true
		}
	}
	s.x[entering] += step
	s.relax(entering)
	// The leaving variable may be just past its bound. Moving the bound there keeps the equations true.
	s.relaxedBound[leaving] = s.x[leaving]
	s.isBasic[entering], s.isBasic[leaving] = true, false
	s.violation[leaving] = 0
	return changed
}
