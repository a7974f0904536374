package exact

import (
	"math"
	"slices"
)

// maxWeightError is the factor by which an updated edge weight may be wrong before all weights start again.
const maxWeightError = 4

// pricing is the state behind the choice of the entering variable. An edge's weight is its squared length,
// counting only the reference variables: those that were nonbasic when the weights last started at 1.
type pricing struct {
	reducedCost []float64
	gain        []float64 // the squared reduced cost of a variable that should move, else 0
	weight      []float64
	reference   []float64 // 1 for a reference variable, else 0

	bySlot, dual, overlap []float64 // scratch
	pivotRow              []float64 // by variable; all 0 between pivots
	touched               []int32
}

func newPricing(rows, variables int) pricing {
	return pricing{
		reducedCost: make([]float64, variables), gain: make([]float64, variables),
		weight: slices.Repeat([]float64{1}, variables), reference: make([]float64, variables),
		bySlot: make([]float64, rows+maxUpdates), dual: make([]float64, rows), overlap: make([]float64, rows),
		pivotRow: make([]float64, variables),
	}
}

// price computes every reduced cost afresh.
func (s *simplex) price() {
	for slot, v := range s.lu.basic {
		s.bySlot[slot] = s.cost[v] + s.penalty*s.violation[v]
	}
	s.lu.solveTransposed(s.dual, s.bySlot, 0)
	for v, isBasic := range s.isBasic {
		d := 0.0
		if !isBasic {
			index, value := s.matrix.line(v)
			d = s.cost[v] - dot(index, value, s.dual)
		}
		s.setReducedCost(int32(v), d)
	}
}

func (s *simplex) setReducedCost(v int32, d float64) {
	s.reducedCost[v], s.gain[v] = d, 0
	if k := s.kinds[v]; d < -optimalityTolerance && k != fixed || d > optimalityTolerance && k == free {
		s.gain[v] = d * d
	}
}

// chooseEntering returns the variable whose edge falls most steeply, or none.
func (s *simplex) chooseEntering() int {
	entering, steepest := none, 0.0
	weight := s.weight[:len(s.gain)]
	for v, gain := range s.gain {
		if gain > steepest*weight[v] {
			entering, steepest = v, gain/weight[v]
		}
	}
	return entering
}

// updatePricing brings reduced costs and weights to what they will be once entering takes the slot.
func (s *simplex) updatePricing(entering int32, slot int) {
	weight := s.measureEdge(entering)
	s.computePivotRow(slot)
	inverse, d := 1/s.column[slot], s.reducedCost[entering]
	for _, v := range s.touched {
		ratio := s.pivotRow[v] * inverse
		s.pivotRow[v] = 0
		if s.isBasic[v] || s.kinds[v] == fixed || math.Abs(ratio) < negligible {
			continue
		}
		s.setReducedCost(v, s.reducedCost[v]-ratio*d)
		index, value := s.matrix.line(int(v))
		updated := s.weight[v] + ratio*(ratio*weight-2*dot(index, value, s.overlap))
		s.weight[v] = atLeast(updated, s.reference[v]+s.reference[entering]*ratio*ratio+minWeight)
	}
	leaving := s.lu.basic[slot]
	s.reducedCost[leaving], s.weight[leaving] = -d*inverse, atLeast(weight*inverse*inverse, minWeight)
}

// minWeight stands in for the length of an edge that moves no reference variable.
const minWeight = 1e-6

// atLeast is max without its care for NaN, which is slow.
func atLeast(x, floor float64) float64 {
	if x > floor {
		return x
	}
	return floor
}

// measureEdge returns the entering edge's true weight, and sets overlap so that its product with a column is
// the inner product of that column's edge and the entering one.
func (s *simplex) measureEdge(entering int32) float64 {
	clear(s.bySlot)
	weight, first := s.reference[entering], len(s.lu.basic)
	for _, slot := range s.support {
		if s.reference[s.lu.basic[slot]] != 0 {
			x := s.column[slot]
			s.bySlot[slot], weight, first = x, weight+x*x, int(slot)
		}
	}
	if ratio := (weight + minWeight) / s.weight[entering]; ratio > maxWeightError || ratio < 1.0/maxWeightError {
		s.resetWeights()
		return 1
	}
	s.lu.solveTransposed(s.overlap, s.bySlot, first)
	return weight
}

func (s *simplex) resetWeights() {
	clear(s.overlap)
	for v, isBasic := range s.isBasic {
		s.weight[v], s.reference[v] = 1, 1
		if isBasic {
			s.reference[v] = 0
		}
	}
}

// computePivotRow sets pivotRow to a slot's row of B⁻¹A, and touched to where it is not 0.
func (s *simplex) computePivotRow(slot int) {
	clear(s.bySlot)
	s.bySlot[slot] = 1
	s.lu.solveTransposed(s.dual, s.bySlot, slot)
	row, touched := s.pivotRow, s.touched[:0]
	for i, y := range s.dual {
		if math.Abs(y) < negligible {
			continue
		}
		index, value := s.byRow.line(i)
		for k, v := range index {
			if row[v] == 0 {
				touched = append(touched, v)
			}
			row[v] += y * value[k]
		}
	}
	s.touched = touched
}
