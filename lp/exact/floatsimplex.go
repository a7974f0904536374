package exact

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// minTolerance is how far a value may pass its bound, or a reduced cost have the wrong sign.
	// It is tight because each error left costs a round of refinement. Large solutions raise it above their noise.
	minTolerance = 1e-10

	// perturbation is how far bounds are relaxed to break degenerate ties: well above the tolerance,
	// and below most true differences.
	perturbation = 1e-7

	// A violation costs firstPenalty times the largest cost. While that leaves violations, it grows by
	// penaltyGrowth; past lastPenalty the costs are lost in rounding, and the problem looks infeasible.
	firstPenalty  = 1
	penaltyGrowth = 8
	lastPenalty   = 1e12

	// maxSetbacks is how many factorisations in a row may find the objective no lower than it has been,
	// before the run is taken to be going in circles.
	maxSetbacks = 8
	// pivotsPerVariable ends a run that crawls. Sound runs need about one.
	pivotsPerVariable = 5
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

	primalTolerance, dualTolerance float64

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

// optimise raises the penalty until no violation is left, or none can be removed. Whether it ends at an optimum,
// and if not why, is for exact arithmetic to find.
func (s *simplex) optimise(ctx context.Context, basic []int32) error {
	err := s.refactor(ctx, basic)
	for err == nil {
		if err = s.descend(ctx); s.penalty >= lastPenalty || floats.Norm(s.violation, 1) == 0 {
			break
		}
		s.penalty *= penaltyGrowth
		s.price()
	}
	return err
}

// descend pivots until fresh factors show no way down, or rounding errors undo its progress.
func (s *simplex) descend(ctx context.Context) error {
	lowest := math.Inf(1)
	for setbacks := 0; setbacks < maxSetbacks && s.pivots < pivotsPerVariable*len(s.kinds); setbacks++ {
		if s.pivotWhileFit(ctx); len(s.lu.retired) == 0 {
			break
		}
		if err := s.refactor(ctx, s.basicVariables()); err != nil {
			return err
		}
		if objective := s.objective(); objective < lowest {
			lowest, setbacks = objective, -1
		}
	}
	return ctx.Err()
}

// pivotWhileFit pivots until the factors are worn or no variable can enter.
func (s *simplex) pivotWhileFit(ctx context.Context) {
	for ctx.Err() == nil {
		if entering := s.chooseEntering(); entering == none || !s.pivot(entering) {
			return
		}
	}
}

func (s *simplex) objective() float64 {
	sum := floats.Dot(s.cost, s.x)
	for _, v := range s.lu.basic {
		sum += s.penalty * s.violation[v] * (s.x[v] - s.relaxedBound[v])
	}
	return sum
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
	s.primalTolerance = max(minTolerance, negligible*floats.Norm(s.column, math.Inf(1)))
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
	case s.kinds[v] != free && excess < -s.primalTolerance:
		return -1
	case s.kinds[v] == fixed && excess > s.primalTolerance:
		return 1
	default:
		return 0
	}
}

// pivot brings a variable into the basis, and reports whether the factors are fit for another pivot.
func (s *simplex) pivot(entering int32) bool {
	s.solveColumn(entering)
	d := s.candidate(entering).reducedCost
	direction := -math.Copysign(1, d)
	slot, step := s.chooseLeaving(direction, math.Abs(d))
	if slot == none {
		s.candidate(entering).reducedCost = 0 // a ray, or no pivot large enough: see what the other variables can do
		return true
	}
	s.pivots++
	s.updatePricing(entering, slot)
	repriceDue := s.move(entering, s.lu.basic[slot], direction*step)
	fit := s.lu.exchange(slot, entering, s.column[slot])
	if fit && repriceDue {
		s.price()
	}
	return fit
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
