package tbdag

import (
	"math/big"
	"slices"
)

// RoundingBits sets the denominator of a rounded flow: fine enough for any gap
// that CFR reaches, and coarse enough to drop the traces of its first iterates.
const RoundingBits = 44

// Spread returns each edge's part of 2^RoundingBits units of flow, when every
// decision divides its inflow nearly in proportion to its edges' weights. These
// must be finite and not negative.
func (d *DAG) Spread(weights []float64) []int64 {
	inflow := make([]int64, d.NumVertices())
	inflow[Root] = 1 << RoundingBits
	amounts := make([]int64, d.NumEdges())
	for v := range Vertex(len(inflow)) {
		if inflow[v] == 0 {
			continue
		}
		first, end := d.FirstEdge[v], d.FirstEdge[v+1]
		if d.Kind(v) == Decision {
			apportion(amounts[first:end], inflow[v], weights[first:end])
		}
		for e := first; e < end; e++ {
			if d.Kind(v) != Decision {
				amounts[e] = inflow[v]
			}
			inflow[d.Child[e]] += amounts[e]
		}
	}
	return amounts
}

// Round returns the flow that Spread gives.
func (d *DAG) Round(weights []float64) (*Flow, error) {
	amounts := d.Spread(weights)
	support := NewSupport(d)
	support.Extend(func(v Vertex, keep func(Edge)) {
		for e := d.FirstEdge[v]; e < d.FirstEdge[v+1]; e++ {
			if amounts[e] > 0 {
				keep(e)
			}
		}
	})
	restricted, original := support.Restrict()
	return NewFlow(restricted, big.NewInt(1<<RoundingBits), func(e Edge) *big.Int { return big.NewInt(amounts[original[e]]) })
}

// apportion divides total by weight; the heaviest takes what rounding leaves.
func apportion(amounts []int64, total int64, weights []float64) {
	sum := 0.0
	for _, weight := range weights {
		sum += weight
	}
	heaviest := slices.Index(weights, slices.Max(weights))
	amounts[heaviest] = total
	for i, weight := range weights {
		if i != heaviest && weight > 0 {
			amounts[i] = int64(float64(total) * (weight / sum))
			amounts[heaviest] -= amounts[i]
		}
	}
}
