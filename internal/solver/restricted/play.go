package restricted

import (
	"tmecor/internal/solver/belief"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// Play is a team's strategy in floating point: a flow for each column of a polytope.
type Play struct {
	*Polytope
	Flows []float64
}

// Inflict makes the play the present of the opponent's search. Payoffs is the playing side's.
func (p Play) Inflict(opponent *belief.Search, payoffs *seqform.Matrix) {
	for _, s := range p.Paid {
		if flow := p.Flows[p.Sequence[s]]; flow > 0 {
			opponent.Suffer(payoffs, s, flow)
		}
	}
}

// BeliefFlows returns the flow at each of the snapshot's beliefs.
func (p Play) BeliefFlows() []float64 {
	s := p.Snapshot
	flows := make([]float64, len(s.Beliefs))
	for _, at := range s.Start {
		flows[at] = 1
	}
	for at, flow := range flows {
		for e := s.FirstEdge[at]; e < s.FirstEdge[at+1] && flows[at] > 0; e++ {
			if column := p.Action[e]; column != tbdag.NoColumn {
				flow = p.Flows[column]
			}
			for _, part := range s.Parts(e) {
				flows[part] += flow
			}
		}
	}
	return flows
}
