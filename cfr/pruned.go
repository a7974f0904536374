package cfr

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

const (
	// trembleShare of the gap, relative to the first, is how much uniform play a
	// best response expects of the opponent. That makes the response sensible
	// where the opponent does not go; without it, a deep game's gaps in defence
	// are found one at a time.
	trembleShare = 1e-3
	// An epoch lasts at least as long as its best responses take, within these steps.
	leastSteps, mostSteps = 15, 40
	// stepGrowth lengthens the epochs while the actions in use are all that matter,
	// and shortens them again when others do.
	stepGrowth = 1.25
	// settledRatio bounds the gap, over the gap within the actions in use, below
	// which those are all that matter.
	settledRatio = 1.5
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
	sides      [2]*focus
	iterations int
	firstGap   float64
	// steps is the last epoch's length, and innerGap its gap within the parts.
	steps    int
	innerGap float64
}

// NewPruned values both DAGs against uniform play, ready for the first epoch.
func NewPruned(form *seqform.Form, dags [2]*tbdag.DAG, pool *parallel.Pool) *Pruned {
	p := &Pruned{form: form, pool: pool}
	var uniform [2][]float64
	for side, tree := range form.Trees {
		uniform[side] = tree.Uniform()
	}
	for side, dag := range dags {
		againstUniform := form.Utilities(game.Side(side), uniform[1-side])
		p.sides[side] = &focus{whole: dag, responder: tbdag.NewResponder(dag), againstUniform: againstUniform}
	}
	p.respond(uniform)
	p.firstGap = p.Gap()
	return p
}

// Gap returns how far the latest strategies are from an equilibrium, give or
// take the tremble.
func (p *Pruned) Gap() float64 { return -p.sides[game.Max].Utility - p.sides[game.Min].Utility }

// RelativeGap returns the gap as a share of uniform play's.
func (p *Pruned) RelativeGap() float64 {
	if p.firstGap <= 0 {
		return 0
	}
	return p.Gap() / p.firstGap
}

// Play returns a team's latest strategy.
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
		learners[side].load(p.sides[side].actions)
	})

	p.chooseSteps(learners[game.Max].work() + learners[game.Min].work())
	for range p.steps {
		p.iterations++
		for side, l := range learners {
			l.learn(learners[1-side].flow)
			l.play(1)
		}
		if ctx.Err() != nil {
			break
		}
	}

	var weights [2][]float64
	p.forBothSides(func(side int) {
		learners[side].store(p.sides[side].actions)
		p.sides[side].record(learners[side].average(polytopes[side].Action))
		weights[side] = learners[side].average(polytopes[side].Sequence)
	})
	p.respond(weights)
}

func (p *Pruned) chooseSteps(stepWork int) {
	steps := float64(p.steps) / stepGrowth
	if p.Gap() < settledRatio*p.innerGap {
		steps = float64(p.steps) * stepGrowth
	}
	responseWork := (p.sides[game.Max].whole.NumEdges() + p.sides[game.Min].whole.NumEdges()) / 2
	p.steps = max(int(steps), leastSteps, min(mostSteps, responseWork/stepWork))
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
	tremble := trembleShare * min(1, max(0, p.RelativeGap()))
	var utilities [2][]float64
	var innerBest [2]float64
	p.forBothSides(func(side int) {
		s := p.sides[side]
		utilities[side] = p.form.Utilities(game.Side(side), weights[1-side])
		floats.AddScaled(utilities[side], tremble, s.againstUniform)
		if s.Part != nil {
			innerBest[side] = tbdag.NewResponder(s.Part).Values(nil, utilities[side])[tbdag.Root]
		}
	})
	p.innerGap = innerBest[game.Max] + innerBest[game.Min]
	for side, s := range p.sides {
		s.values = s.responder.Values(p.pool, utilities[side])
		p.sides[1-side].Utility = -s.values[tbdag.Root]
	}
}
