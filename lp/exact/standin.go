package exact

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// maxGap is the widest gap, in bits, that a stand-in leaves between the sizes of its entries. It is wide enough to
// tell great from small, and narrow enough for floats to see both.
const maxGap = 12

// tryStandIn handles entries of very different sizes, such as a few vast penalties among ordinary payoffs. No float
// solver sees both kinds at once, but the optimal basis seldom depends on just how vast the penalties are. So it
// solves a stand-in with milder ones, and returns the vertex of that basis unless best has fewer faults.
func (lp *program) tryStandIn(ctx context.Context, best *vertex, guides []Guide) (*vertex, error) {
	standIn := lp.standIn()
	if standIn == nil {
		return best, nil
	}
	v, err := standIn.approach(ctx, nil, guides)
	if err != nil {
		return nil, err
	}
	if v, err = lp.vertexNear(ctx, v.basic); err != nil || lp.survey(v).faults < lp.survey(best).faults {
		return v, err
	}
	return best, nil
}

// standIn returns the program with the gaps between its entries' sizes narrowed, or nil if none is wide.
func (lp *program) standIn() *program {
	lengths := make([]int, len(lp.matrix.value))
	for k, value := range lp.matrix.value {
		lengths[k] = value.BitLen()
	}
	slices.Sort(lengths)
	lengths = slices.Compact(lengths)
	drop, dropped := map[int]uint{}, 0
	for k := 1; k < len(lengths); k++ {
		dropped += max(0, lengths[k]-lengths[k-1]-maxGap)
		drop[lengths[k]] = uint(dropped)
	}
	if dropped == 0 {
		return nil
	}
	standIn := *lp
	standIn.matrix.value = slices.Clone(lp.matrix.value)
	for k, value := range lp.matrix.value {
		if bits := drop[value.BitLen()]; bits > 0 {
			standIn.matrix.value[k] = new(big.Int).Rsh(value, bits)
		}
	}
	standIn.scaling = standIn.centred()
	return &standIn
}

// centred weakens the scaling, which suits the largest entries, until it suits the median of the entries it shrinks.
func (lp *program) centred() scaling {
	var strengths []float64
	for v, shift := range lp.varShift {
		index, value := lp.matrix.line(v)
		for k, i := range index {
			if shrink := -shift - lp.rowShift(int(i)); shrink > 0 {
				strengths = append(strengths, float64(value[k].BitLen())/float64(shrink))
			}
		}
	}
	if len(strengths) == 0 {
		return lp.equilibrated()
	}
	slices.Sort(strengths)
	shifts := make([]int, len(lp.varShift))
	for v, shift := range lp.varShift {
		shifts[v] = int(math.Round(float64(shift) * strengths[len(strengths)/2]))
	}
	return lp.normalised(shifts)
}
