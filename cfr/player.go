package cfr

import (
	"tmecor/internal/bitset"
	"tmecor/internal/memory"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// lanes is how many cores can send flow at once. Each lane adds into arrays of
// its own, and their number is fixed so that the sums round alike on any machine.
const lanes = 2

// player plays a learner's strategy: the pass down its DAG, where there is flow.
type player struct {
	*learner
	payoffs  *seqform.Matrix
	opponent *learner

	inflows [lanes][]float64
	reached [lanes]bitset.Set[tbdag.Vertex]
	// The current layer has flow at its active vertices, and cuts divides it
	// among the lanes. The current iterate has the given weight in the average.
	active    bitset.Set[tbdag.Vertex]
	kind      tbdag.Kind
	cuts      [lanes + 1]tbdag.Vertex
	weight    float64
	sendLanes func(first, end int)

	// The sums weigh each iterate's edge flows and sequence probabilities.
	flowSums, sequenceSums []float64
	totalWeight            float64
}

func newPlayer(own, opponent *learner, payoffs *seqform.Matrix) *player {
	p := &player{
		learner:      own,
		payoffs:      payoffs,
		opponent:     opponent,
		active:       bitset.New[tbdag.Vertex](own.dag.NumVertices()),
		flowSums:     memory.Large[float64](own.dag.NumEdges()),
		sequenceSums: make([]float64, len(own.utilities[0])),
	}
	for lane := range lanes {
		p.inflows[lane] = memory.Large[float64](own.dag.NumVertices())
		p.reached[lane] = bitset.New[tbdag.Vertex](own.dag.NumVertices())
	}
	p.sendLanes = func(first, end int) {
		for lane := first; lane < end; lane++ {
			p.send(lane)
		}
	}
	return p
}

// play fills the opponent's utilities, and adds the iterate to the average.
func (p *player) play(pool *parallel.Pool, weight float64) {
	p.weight, p.totalWeight = weight, p.totalWeight+weight
	p.inflows[0][tbdag.Root] = 1
	p.reached[0].Add(tbdag.Root)
	for _, layer := range p.layers {
		count := p.active.SetUnion(p.reached[0], p.reached[1], layer.First, layer.End)
		p.kind, p.cuts = layer.Kind, [...]tbdag.Vertex{layer.First, layer.End, layer.End}
		if count < itemsPerPiece {
			p.send(0)
			continue
		}
		p.cuts[1] = min(p.active.After(layer.First, count/2), layer.End)
		pool.Run(0, lanes, 1, p.sendLanes)
	}
	for _, reached := range p.reached {
		clear(reached)
	}
}

// send passes on the flow of one lane's part of the current layer.
func (p *player) send(lane int) {
	inflow, reached, firstEdge, child := p.inflows[lane], p.reached[lane], p.dag.FirstEdge, p.dag.Child
	end := p.cuts[lane+1]
	for v := p.active.Next(p.cuts[lane], end); v < end; v = p.active.Next(v+1, end) {
		flow := p.inflows[0][v] + p.inflows[1][v]
		p.inflows[0][v], p.inflows[1][v] = 0, 0
		if p.kind == tbdag.Terminal {
			p.sequenceSums[p.dag.Sequence(v)] += p.weight * flow
			p.payoffs.Inflict(p.opponent.utilities[lane], p.dag.Sequence(v), flow)
		}
		for e := firstEdge[v]; e < firstEdge[v+1]; e++ {
			amount := flow
			if p.kind == tbdag.Decision {
				if amount *= p.actions[e].probability; amount == 0 {
					continue
				}
				p.flowSums[e] += p.weight * amount
			}
			inflow[child[e]] += amount
			reached.Add(child[e])
		}
	}
}
