package cfr

import "tmecor/tbdag"

const (
	// usedFlow is the least average flow that counts as use: 1e-8 of the whole.
	// With much more, actions that matter are dropped and regained for ever.
	usedFlow = (1 << tbdag.RoundingBits) / 100_000_000
	// maxIdle epochs without use drop an action.
	maxIdle = 5
)

// focus is the part of one team's DAG on which pruned CFR runs.
type focus struct {
	Play
	whole     *tbdag.DAG
	responder *tbdag.Responder
	// againstUniform holds each sequence's utility against uniform play.
	againstUniform []float64
	// values holds what each vertex of the whole DAG can earn against the last epoch.
	values []float64
	// actions and idle are by edge of Part.
	actions []action
	idle    []uint8
}

// Play is a team's average strategy over one epoch.
type Play struct {
	// Part is a restriction of the team's DAG.
	Part *tbdag.DAG
	// Original holds each edge's number in the whole DAG.
	Original []tbdag.Edge
	// Flows weighs each decision's edges.
	Flows []float64
	// Utility is what the strategy secures against a best response on the whole DAG.
	Utility float64
}

// record keeps an epoch's flows, and ages the actions that they do not use.
func (s *focus) record(flows []float64) {
	s.Flows = flows
	for e, amount := range s.Part.Spread(flows) {
		if amount > usedFlow {
			s.idle[e] = 0
		} else {
			s.idle[e] = min(s.idle[e]+1, maxIdle)
		}
	}
}

// refocus drops the idle actions and adds the best ones. The rest keep their regrets.
func (s *focus) refocus() {
	support := tbdag.NewSupport(s.whole)
	before := s.Finder()
	support.Extend(func(v tbdag.Vertex, keep func(tbdag.Edge)) {
		for e := s.whole.FirstEdge[v]; e < s.whole.FirstEdge[v+1]; e++ {
			if old, ok := before(e); ok && s.idle[old] < maxIdle {
				keep(e)
			}
		}
		keep(support.Best(v, s.values))
	})

	part, original := support.Restrict()
	actions, idle := make([]action, len(original)), make([]uint8, len(original))
	before = s.Finder()
	for e, whole := range original {
		idle[e] = maxIdle
		if old, ok := before(whole); ok {
			actions[e], idle[e] = s.actions[old], s.idle[old]
		}
	}
	s.Part, s.Original, s.actions, s.idle = part, original, actions, idle
}

// Finder returns a function that looks edges of the whole DAG up in Part. They
// must be asked for in increasing order.
func (p Play) Finder() func(whole tbdag.Edge) (tbdag.Edge, bool) {
	at := 0
	return func(whole tbdag.Edge) (tbdag.Edge, bool) {
		for at < len(p.Original) && p.Original[at] < whole {
			at++
		}
		return tbdag.Edge(at), at < len(p.Original) && p.Original[at] == whole
	}
}
