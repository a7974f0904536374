package tbdag

import "tmecor/internal/bitset"

// Support is a growing set of a DAG's actions, with at least one at every
// decision that it reaches once it has been extended.
type Support struct {
	dag     *DAG
	kept    bitset.Set[Edge]
	reached bitset.Set[Vertex]
}

// NewSupport returns an empty support.
func NewSupport(d *DAG) *Support {
	return &Support{d, bitset.New[Edge](d.NumEdges()), bitset.New[Vertex](d.NumVertices())}
}

// Has reports whether the support holds an action.
func (s *Support) Has(e Edge) bool { return s.kept.Has(e) }

// Extend calls choose at every decision that the support reaches, those it
// comes to reach included, and returns the number of actions added. Choose must
// keep an action at a decision that has none.
func (s *Support) Extend(choose func(v Vertex, keep func(Edge))) (added int) {
	d := s.dag
	keep := func(e Edge) {
		if !s.kept.Has(e) {
			s.kept.Add(e)
			s.reached.Add(d.Child[e])
			added++
		}
	}
	s.reached.Add(Root)
	for _, layer := range d.Layers {
		for v := s.reached.Next(layer.First, layer.End); v < layer.End; v = s.reached.Next(v+1, layer.End) {
			if layer.Kind == Decision {
				choose(v, keep)
				continue
			}
			for _, c := range d.Children(v) {
				s.reached.Add(c)
			}
		}
	}
	return added
}

// tieTolerance is the largest shortfall, in scaled utility, that is put down to rounding.
const tieTolerance = 1e-12

// Best returns a decision's best action by the values of a [Responder],
// preferring one that the support holds.
func (s *Support) Best(v Vertex, values []float64) Edge {
	best := Edge(-1)
	for e := s.dag.FirstEdge[v]; e < s.dag.FirstEdge[v+1]; e++ {
		value := values[s.dag.Child[e]]
		if s.Has(e) && value >= values[v]-tieTolerance {
			return e
		}
		if best < 0 && value == values[v] {
			best = e
		}
	}
	return best
}

// Restrict returns the DAG of the support's actions alone, and for each of its
// edges the original edge.
func (s *Support) Restrict() (*DAG, []Edge) {
	d := s.dag
	r := &DAG{tree: d.tree, questions: d.questions, plans: d.plans, options: []int32{}}
	var original []Edge
	for _, layer := range d.Layers {
		for v := s.reached.Next(layer.First, layer.End); v < layer.End; v = s.reached.Next(v+1, layer.End) {
			r.addVertex(d.label[v])
			for e := d.FirstEdge[v]; e < d.FirstEdge[v+1]; e++ {
				if layer.Kind != Decision || s.kept.Has(e) {
					r.Child = append(r.Child, d.Child[e])
					r.options = append(r.options, d.option(v, e))
					original = append(original, e)
				}
			}
		}
		r.closeLayer(layer.Kind)
	}
	rank := s.reached.Ranks()
	for e, c := range r.Child {
		r.Child[e] = rank(c)
	}
	return r, original
}
