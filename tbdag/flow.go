package tbdag

import (
	"fmt"
	"math/big"

	"tmecor/seqform"
)

// Flow is an exactly feasible flow, and so a correlated strategy of the team.
type Flow struct {
	dag *DAG
	// vertex and edge hold numerators over the Root's; nil is zero.
	vertex, edge []*big.Int
}

// NewFlow checks that the given flows, numerators over total, are feasible. It
// asks only about the edges of decisions that have a choice.
func NewFlow(d *DAG, total *big.Int, actionFlow func(Edge) *big.Int) (*Flow, error) {
	if total.Sign() <= 0 {
		return nil, fmt.Errorf("a flow's denominator is %v", total)
	}
	f := &Flow{d, make([]*big.Int, d.NumVertices()), make([]*big.Int, d.NumEdges())}
	f.vertex[Root] = total
	var outflow big.Int
	for v := range Vertex(d.NumVertices()) {
		if f.vertex[v] == nil {
			continue
		}
		first, end := d.FirstEdge[v], d.FirstEdge[v+1]
		if d.Kind(v) != Decision || end-first == 1 {
			for e := first; e < end; e++ {
				f.send(e, f.vertex[v])
			}
			continue
		}
		outflow.SetInt64(0)
		for e := first; e < end; e++ {
			amount := actionFlow(e)
			if amount.Sign() < 0 {
				return nil, fmt.Errorf("the flow on edge %d is negative", e)
			}
			outflow.Add(&outflow, amount)
			f.send(e, amount)
		}
		if outflow.Cmp(f.vertex[v]) != 0 {
			return nil, fmt.Errorf("the flow is not conserved at vertex %d", v)
		}
	}
	return f, nil
}

func (f *Flow) send(e Edge, amount *big.Int) {
	if amount.Sign() == 0 {
		return
	}
	f.edge[e] = amount
	if child := f.dag.Child[e]; f.vertex[child] == nil {
		f.vertex[child] = amount
	} else {
		f.vertex[child] = new(big.Int).Add(f.vertex[child], amount)
	}
}

// Weights returns the probability of each paid sequence.
func (f *Flow) Weights() seqform.Vector {
	weights := seqform.Vector{Num: make([]big.Int, f.dag.tree.NumSequences()), Den: f.vertex[Root]}
	for v := f.dag.terminals().First; v < f.dag.terminals().End; v++ {
		if f.vertex[v] != nil {
			weights.Num[f.dag.Sequence(v)].Set(f.vertex[v])
		}
	}
	return weights
}

// Flow returns the flow of a support that has one action at each decision.
func (s *Support) Flow() (*Flow, error) {
	restricted, _ := s.Restrict()
	return NewFlow(restricted, big.NewInt(1), func(Edge) *big.Int { return new(big.Int) })
}
