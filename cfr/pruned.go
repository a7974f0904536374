package cfr

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

var (
	// warmSteps on the whole DAGs give both teams a sensible answer to everything.
	// Without them, a deep game's gaps in defence are found one at a time.
	warmSteps = int(tune("WARM", 12))
	// leastSteps make an epoch's average meaningful.
	leastSteps = int(tune("LEAST", 20))
	// mostSteps bound an epoch that is lengthened to pay for its pricing.
	mostSteps = int(tune("MOST", 100))
	// growth is an epoch's least length as a share of all steps so far, since a
	// more exact average needs a longer one.
	growth = tune("GROWTH", 0.1)
	// pricingWork is the cost of an epoch's best responses, in steps on the whole DAGs.
	pricingWork = tune("PRICE", 0.5)
	// usedFlow is the least average flow, out of 2^RoundingBits, that counts as use.
	usedFlow = int64(tune("KEEP", 1e-6) * (1 << tbdag.RoundingBits))
	// maxIdle epochs without use drop an action.
	maxIdle = uint8(tune("IDLE", 4))
)

// Pruned is predictive CFR+ that leaves out the actions not in use.
//
// It runs in epochs, each on a small part of the DAGs: the actions that carried
// flow lately, and a best response to the last epoch at every decision those
// reach. That has no regret bound, but it finds an equilibrium's support for a
// few per cent of the work.
type Pruned struct {
	form       *seqform.Form
	pool       *parallel.Pool
	sides      [2]*prunedSide
	iterations int
	// Work counts steps on the whole DAGs, or their equal.
	Work float64
}

type prunedSide struct {
	Play
	whole     *tbdag.DAG
	responder *tbdag.Responder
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
	// Original holds each edge's number in the whole DAG; nil if Part is whole.
	Original []tbdag.Edge
	// Flows weighs each decision's edges.
	Flows []float64
	// Utility is what the strategy secures against a best response on the whole DAG.
	Utility float64
}

// NewPruned runs a few steps on the whole DAGs. It also returns the gap after
// the first, as a measure of the game's stakes.
func NewPruned(ctx context.Context, form *seqform.Form, dags [2]*tbdag.DAG, pool *parallel.Pool) (p *Pruned, firstGap float64) {
	warm := newSolver(form, dags, PredictivePlus, pool)
	warm.Step()
	lower, upper := warm.Bounds()
	for warm.Iterations() < warmSteps && ctx.Err() == nil {
		if warm.Iterations() == warmSteps/2 {
			warm.restartAverage()
		}
		warm.Step()
	}
	p = &Pruned{form: form, pool: pool, iterations: warm.Iterations(), Work: float64(warm.Iterations())}
	var weights [2][]float64
	for side, l := range warm.learners {
		p.sides[side] = &prunedSide{
			Play:      Play{Part: l.dag, Flows: l.flowSums},
			whole:     l.dag,
			responder: warm.responders[side],
			actions:   l.actions,
			idle:      make([]uint8, len(l.actions)),
		}
		for e := range p.sides[side].idle {
			p.sides[side].idle[e] = maxIdle
		}
		weights[side] = floats.ScaleTo(l.weightSums, 1/l.totalWeight, l.weightSums)
	}
	p.respond(weights)
	return p, upper - lower
}

// Play returns a team's latest strategy. The gap is minus the sum of the two utilities.
func (p *Pruned) Play(side game.Side) Play { return p.sides[side].Play }

// Iterations returns the number of steps so far.
func (p *Pruned) Iterations() int { return p.iterations }

// Epoch chooses the actions in use afresh, and runs on them.
func (p *Pruned) Epoch(ctx context.Context) {
	var polytopes [2]*tbdag.Polytope
	var learners [2]*compact
	p.forBothSides(func(side int) {
		p.sides[side].refocus()
		polytopes[side] = p.sides[side].Part.Polytope()
	})
	p.forBothSides(func(side int) {
		learners[side] = newCompact(polytopes[side], polytopes[1-side], p.form.Payoffs[side])
		for e, column := range polytopes[side].Action {
			if column != tbdag.NoColumn {
				learners[side].actions[column] = p.sides[side].actions[e]
			}
		}
		learners[side].begin()
	})

	whole := float64(p.sides[game.Max].whole.NumEdges() + p.sides[game.Min].whole.NumEdges())
	stepWork := float64(learners[game.Max].work()+learners[game.Min].work()) / whole
	steps := max(leastSteps, min(mostSteps, int(pricingWork/stepWork)), int(growth*float64(p.iterations)))
	for range steps {
		p.iterations++
		for side, l := range learners {
			l.learn(learners[1-side].flow)
			l.play(1)
		}
		if ctx.Err() != nil {
			break
		}
	}
	p.Work += pricingWork + float64(steps)*stepWork

	var weights [2][]float64
	for side, l := range learners {
		for e, column := range polytopes[side].Action {
			if column != tbdag.NoColumn {
				p.sides[side].actions[e] = l.actions[column]
			}
		}
		p.sides[side].Flows = l.average(polytopes[side].Action)
		weights[side] = l.average(polytopes[side].Sequence)
	}
	p.respond(weights)
}

func (p *Pruned) forBothSides(do func(side int)) {
	p.pool.Run(0, 2, 1, func(first, end int) {
		for side := first; side < end; side++ {
			do(side)
		}
	})
}

// respond values both whole DAGs against the opposing sequence weights.
func (p *Pruned) respond(weights [2][]float64) {
	for side, s := range p.sides {
		utility := make([]float64, len(weights[side]))
		p.pool.Run(0, len(utility), itemsPerPiece, func(first, end int) {
			p.form.Payoffs[side].Utilities(utility, weights[1-side], seqform.Sequence(first), seqform.Sequence(end))
		})
		s.values = s.responder.Values(p.pool, utility)
		p.sides[1-side].Utility = -s.values[tbdag.Root]
	}
}

// refocus drops the idle actions and adds the best ones. The rest keep their regrets.
func (s *prunedSide) refocus() {
	for e, amount := range s.Part.Spread(s.Flows) {
		if amount > usedFlow {
			s.idle[e] = 0
		} else {
			s.idle[e] = min(s.idle[e]+1, maxIdle)
		}
	}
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
	if p.Original == nil {
		return func(whole tbdag.Edge) (tbdag.Edge, bool) { return whole, true }
	}
	at := 0
	return func(whole tbdag.Edge) (tbdag.Edge, bool) {
		for at < len(p.Original) && p.Original[at] < whole {
			at++
		}
		return tbdag.Edge(at), at < len(p.Original) && p.Original[at] == whole
	}
}
