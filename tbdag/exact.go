package tbdag

import (
	"math/big"
	"slices"

	"tmecor/internal/bitset"
	"tmecor/internal/parallel"
)

// Response is an exact best response.
type Response struct {
	// Utility is what it earns, over the utilities' denominator.
	Utility *big.Int
	// Play holds its actions.
	Play *Support
}

// Respond returns an exact best response to the sequences' utilities.
func (d *DAG) Respond(pool *parallel.Pool, utility []big.Int) Response {
	play := NewSupport(d)
	return Response{play.Improve(pool, utility), play}
}

// Improve adds an exactly best action at every decision that the support reaches
// and that lacks one. It returns a best response's utility.
func (s *Support) Improve(pool *parallel.Pool, utility []big.Int) *big.Int {
	d := s.dag
	values := d.exactValues(pool, utility, slices.Clone(s.reached))
	s.Extend(func(v Vertex, keep func(Edge)) {
		best := Edge(-1)
		for e := d.FirstEdge[v]; e < d.FirstEdge[v+1]; e++ {
			if value := values[d.Child[e]]; value != nil && (best < 0 || s.Has(e)) && value.Cmp(values[v]) == 0 {
				best = e
			}
		}
		keep(best)
	})
	return values[Root]
}

// exactValues returns the most that the Root and the wanted vertices can earn,
// and likewise the vertices that best play from those can reach. It adds to wanted.
//
// A pass in 64-bit integers, rounded down, comes first. It is short of any plan's
// true value by less than one unit a sequence, so it rules out every action that
// trails by that much, and only the near-ties need long arithmetic.
func (d *DAG) exactValues(pool *parallel.Pool, utility []big.Int, wanted bitset.Set[Vertex]) []*big.Int {
	rough := newEvaluator[int64](d)
	rough.run(pool, roundDown(utility))
	slack := int64(len(utility))

	wanted.Add(Root)
	var contenders []Vertex
	for v, end := Root, Vertex(d.NumVertices()); v < end; v = wanted.Next(v+1, end) {
		contenders = append(contenders, v)
		followAll := d.Kind(v) != Decision
		for _, c := range d.Children(v) {
			if followAll || rough.values[c]+slack > rough.values[v] {
				wanted.Add(c)
			}
		}
	}

	values := make([]*big.Int, d.NumVertices())
	for _, v := range slices.Backward(contenders) {
		values[v] = d.exactValue(v, values, utility)
	}
	return values
}

// exactValue evaluates v from its children, passing over those that are ruled out.
func (d *DAG) exactValue(v Vertex, values []*big.Int, utility []big.Int) *big.Int {
	var value *big.Int
	if d.Kind(v) == Decision {
		for _, c := range d.Children(v) {
			if values[c] != nil && (value == nil || values[c].Cmp(value) > 0) {
				value = values[c]
			}
		}
		return value
	}
	value = new(big.Int)
	if d.Kind(v) == Terminal {
		value.Set(&utility[d.Sequence(v)])
	}
	for _, c := range d.Children(v) {
		value.Add(value, values[c])
	}
	return value
}

// roundDown divides the utilities by a power of two, so that no sum of them
// overflows.
func roundDown(utility []big.Int) []int64 {
	bits := 0
	for s := range utility {
		bits = max(bits, utility[s].BitLen())
	}
	shift := max(0, bits+big.NewInt(int64(len(utility))).BitLen()-61)
	rounded := make([]int64, len(utility))
	var scratch big.Int
	for s := range utility {
		rounded[s] = scratch.Rsh(&utility[s], uint(shift)).Int64()
	}
	return rounded
}
