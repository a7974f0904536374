package cfr

import (
	"tmecor/game"
	"tmecor/internal/bitset"
	"tmecor/internal/memory"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// longestRun is as many vertices as a lane takes at a time, so that its letters stay in cache.
const longestRun = 4096

// player plays a learner's strategy: the pass down its DAG, where there is flow.
type player struct {
	*learner
	payoffs *seqform.Matrix
	// The mail's totals are each vertex's inflow, and then the opponent's utilities.
	mail *mail

	// The current layer has flow at its active vertices, and cuts gives each lane
	// a run of them. The current iterate has the given weight in the average.
	active    bitset.Set[tbdag.Vertex]
	kind      tbdag.Kind
	cuts      []tbdag.Vertex
	weight    float64
	sendLanes func(first, end int)

	// The sums weigh each iterate's edge flows and sequence probabilities.
	flowSums, sequenceSums []float64
	totalWeight            float64
}

func newPlayer(own, opponent *learner, form *seqform.Form, side game.Side, lanes int) *player {
	vertices := own.dag.NumVertices()
	p := &player{
		learner:      own,
		payoffs:      form.Payoffs[side],
		mail:         newMail(vertices+form.Trees[side.Opponent()].NumSequences(), lanes),
		active:       bitset.New[tbdag.Vertex](vertices),
		cuts:         make([]tbdag.Vertex, lanes+1),
		flowSums:     memory.Large[float64](own.dag.NumEdges()),
		sequenceSums: make([]float64, form.Trees[side].NumSequences()),
	}
	opponent.utilities = p.mail.totals[vertices:]
	p.sendLanes = func(first, end int) {
		for lane := first; lane < end; lane++ {
			p.send(lane, p.cuts[lane], p.cuts[lane+1])
		}
	}
	return p
}

// play fills the opponent's utilities, and adds the iterate to the average.
func (p *player) play(pool *parallel.Pool, weight float64) {
	p.weight, p.totalWeight = weight, p.totalWeight+weight
	p.mail.send(nil, tbdag.Root, 1)
	for _, layer := range p.layers {
		p.playLayer(pool, layer)
	}
	clear(p.mail.reached)
}

func (p *player) playLayer(pool *parallel.Pool, layer tbdag.Layer) {
	count, lanes := p.active.Copy(p.mail.reached, layer.First, layer.End), len(p.cuts)-1
	if p.kind = layer.Kind; count < itemsPerPiece || lanes == 1 {
		p.send(0, layer.First, layer.End)
		return
	}
	turns := count/(lanes*longestRun) + 1
	run := max(count/(turns*lanes)+1, itemsPerPiece/2)
	for first := layer.First; first < layer.End; first = p.cuts[lanes] {
		p.cuts[0] = first
		for lane := range lanes {
			p.cuts[lane+1] = p.active.After(p.cuts[lane], layer.End, run)
		}
		pool.Run(0, lanes, 1, p.sendLanes)
		p.mail.deliver(pool)
	}
}

// send passes on the flow of a run of the current layer. Amounts are converted, which
// keeps a compiler from fusing their products with the first lane's sums.
func (p *player) send(lane int, first, end tbdag.Vertex) {
	mail, outboxes, firstEdge, child := p.mail, p.mail.outboxes[lane], p.dag.FirstEdge, p.dag.Child
	for v := p.active.Next(first, end); v < end; v = p.active.Next(v+1, end) {
		flow := mail.totals[v]
		mail.totals[v] = 0
		if p.kind == tbdag.Terminal {
			p.pay(outboxes, p.dag.Sequence(v), flow)
		}
		for e := firstEdge[v]; e < firstEdge[v+1]; e++ {
			amount := flow
			if p.kind == tbdag.Decision {
				if amount = float64(flow * p.actions[e].probability); amount == 0 {
					continue
				}
				p.flowSums[e] += p.weight * amount
			}
			mail.send(outboxes, child[e], amount)
		}
	}
}

// pay takes what a sequence gains from the opponent's utilities.
func (p *player) pay(outboxes []outbox, s seqform.Sequence, flow float64) {
	p.sequenceSums[s] += p.weight * flow
	firstUtility := tbdag.Vertex(p.dag.NumVertices())
	for i, opposing := range p.payoffs.Row(s) {
		p.mail.send(outboxes, firstUtility+tbdag.Vertex(opposing), float64(-flow*p.payoffs.Scaled(s, i)))
	}
}
