package belief

import (
	"context"
	"math"
	"slices"
)

// Focus says which improvements are worth finding. The zero value finds them all.
type Focus struct {
	// Tolerance is the greatest gain in utility that is put down to rounding.
	Tolerance float64
	// Flows, unless nil, holds the flow at each belief of Snapshot. A gain off the best
	// response's path then counts only if, times its belief's flow, it is over Threshold.
	Snapshot  *Snapshot
	Flows     []float64
	Threshold float64
	// Share, unless 0, sets the threshold to that part of what the best response gains
	// over the kept actions. If it gains nothing, nothing is found.
	Share float64
}

// evaluation is what the last Evaluate and Respond have found, by position in the snapshot.
type evaluation struct {
	focus Focus
	slack int64
	// The kept actions alone earn keptValue from the start, and keptValues from each
	// belief, by way of bestEdges.
	keptValue  int64
	keptValues []int64
	bestEdges  []int32
	improvable []bool
}

const noEdge = -1

// Evaluate returns the most that the kept actions earn, or minus infinity if there
// are none yet. It comes between new utilities and Respond.
func (p *Partial) Evaluate() float64 {
	if len(p.extended) > 0 {
		p.Snapshot()
	}
	s, size := p.snapshot, len(p.snapshot.Beliefs)
	p.keptValues, p.bestEdges = slices.Grow(p.keptValues[:0], size)[:size], slices.Grow(p.bestEdges[:0], size)[:size]
	p.improvable = make([]bool, size)
	p.pool.Each(len(p.Blocks)-1, func(i int) { p.evaluate(Trunk + 1 + i) })
	p.evaluate(Trunk)
	p.keptValue = p.emptyGain
	for _, at := range s.Start {
		if p.bestEdges[at] == noEdge {
			p.keptValue = unbounded
			return math.Inf(-1)
		}
		p.keptValue += p.keptValues[at]
	}
	return p.utility(p.keptValue)
}

func (p *Partial) evaluate(block int) {
	s := p.snapshot
	for at := s.Sections[block+1] - 1; at >= s.Sections[block]; at-- {
		best, most := int32(noEdge), int64(unbounded)
		for e := s.FirstEdge[at]; e < s.FirstEdge[at+1]; e++ {
			var value int64
			for _, answer := range s.Paid(e) {
				value += p.gains[answer]
			}
			for _, part := range s.Parts(e) {
				value += p.keptValues[part]
			}
			if value > most && (p.dropped == nil || !p.dropped[e]) {
				best, most = e, value
			}
		}
		p.bestEdges[at], p.keptValues[at] = best, most
	}
}

// Respond searches for a best response from each reached belief that the focus
// takes in, the last first, and then from the start. It returns that one's utility.
// If it gives up at its budget, KeepBest still adds what it has found.
func (p *Partial) Respond(ctx context.Context, budget int64, focus Focus) (float64, error) {
	s := p.snapshot
	p.focus, p.slack = focus.on(s), p.toGain(focus.Tolerance)
	var best int64
	err := p.run(ctx, budget, func() {
		if focus.Share > 0 {
			if best = p.main.sum(p.roots, p.emptyGain, p.keptValue+p.slack); best <= p.keptValue+p.slack {
				best = p.keptValue
				return
			}
			p.focus.Threshold = focus.Share * p.utility(best-p.keptValue)
		}
		p.tasks = p.tasks[:0]
		for block := Trunk + 1; block < len(p.Blocks); block++ {
			p.tasks = append(p.tasks, task{first: int(s.Sections[block]), end: int(s.Sections[block+1])})
		}
		p.runInBlocks(p.price)
		p.price(p.main, &task{end: int(s.Sections[Trunk+1])})
		best = p.main.sum(p.roots, p.emptyGain, unbounded)
	})
	for _, at := range s.Start {
		p.improvable[at] = p.improvable[at] || err == nil && best > p.keptValue
	}
	return p.utility(best), err
}

// on restates a focus for the latest snapshot.
func (f Focus) on(s *Snapshot) Focus {
	if f.Flows == nil || f.Snapshot == s {
		return f
	}
	flows := make([]float64, len(s.Beliefs))
	for old, b := range f.Snapshot.Beliefs {
		if at, ok := s.find(b); ok {
			flows[at] = f.Flows[old]
		}
	}
	f.Snapshot, f.Flows = s, flows
	return f
}

func (p *Partial) toGain(utility float64) int64 {
	return int64(min(math.Ldexp(utility, p.exponent), maxDrift))
}

// price marks the beliefs at which better play is to be had than the kept actions
// allow. It takes the later beliefs first, whose values serve the earlier searches.
func (p *Partial) price(w *worker, t *task) {
	s, flows, end := p.snapshot, p.focus.Flows, t.end
	defer func() { t.end = end }()
	threshold := math.Ldexp(p.focus.Threshold, p.exponent)
	for ; t.first < end; end-- {
		at := Position(end - 1)
		alpha := p.keptValues[at] + p.slack
		if flows != nil && p.bestEdges[at] != noEdge {
			// No gain is that large.
			if flows[at]*(1<<(gainBits+scaleBits+1)) <= threshold {
				continue
			}
			alpha = p.keptValues[at] + max(p.slack, int64(threshold/flows[at]))
		}
		n := w.fresh(p.members[s.Beliefs[at]])
		if !n.exact && n.value > alpha && p.bestEdges[at] != noEdge {
			n.best = s.Option(at, p.bestEdges[at])
		}
		value := w.search(n, alpha)
		if w.stopped {
			return
		}
		p.improvable[at] = value > alpha
	}
}

// KeepBest adds the best responses that Respond has just found, and returns the
// number of new actions.
func (p *Partial) KeepBest(ctx context.Context) (added int, err error) {
	s := p.snapshot
	var pending []Belief
	for at, improvable := range p.improvable {
		if improvable {
			pending = append(pending, s.Beliefs[at])
		}
	}
	p.visit++
	err = p.run(ctx, Unlimited, func() {
		for len(pending) > 0 {
			b := pending[len(pending)-1]
			if p.beliefs[b].visit == p.visit {
				pending = pending[:len(pending)-1]
				continue
			}
			n := p.main.fresh(p.members[b])
			// The value is exact already, unless the memo has had to forget it.
			if p.main.search(n, unbounded); !n.exact {
				return
			}
			p.beliefs[b].visit, pending = p.visit, pending[:len(pending)-1]
			if at, ok := s.find(b); ok && p.keptValues[at] >= n.value-p.slack {
				continue
			}
			option := p.main.bestOption(n)
			if p.keep(b, option) {
				added++
			}
			pending = append(pending, p.following(b, option)...)
		}
	})
	return added, err
}
