package restricted

import (
	"context"
	"math"
	"slices"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/internal/solver/belief"
	"tmecor/seqform"
)

const (
	// idleEpochs without use drop an action. It gets idleGrowth times as many each time
	// that it comes back, since an unused threat may be all that keeps the opponent honest.
	idleEpochs, idleGrowth = 4, 3
	// inertia is the least regret of a row, as a share of what is at stake below it.
	// From 0.02 to 1 it saves about a tenth of the steps on poker and dice.
	inertia = 0.1
)

// CFR is predictive CFR+ on two partial DAGs, in epochs. Between those the DAGs may
// change, and the actions that stay keep their regrets.
type CFR struct {
	form     *seqform.Form
	pool     *parallel.Pool
	teams    [2]teamState
	learners [2]*learner
	// Steps counts the iterations so far.
	Steps int
	// Entries counts the last epoch's payoffs.
	Entries int
}

type teamState struct {
	partial  *belief.Partial
	polytope *Polytope
	actions  []actionState
}

type actionState struct {
	local
	// credit counts the epochs for which the action may still go unused. Use brings it
	// back to patience, or to idleEpochs if that is more.
	credit, patience uint8
	// dropped says that it has been, and has not come back since.
	dropped bool
}

// NewCFR starts with no regrets.
func NewCFR(form *seqform.Form, partials [2]*belief.Partial, pool *parallel.Pool) *CFR {
	return &CFR{form: form, pool: pool, teams: [2]teamState{{partial: partials[game.Max]}, {partial: partials[game.Min]}}}
}

// Begin starts an epoch on the partial DAGs as they stand. It returns about what a
// step will cost, in nanoseconds.
func (c *CFR) Begin() (stepWork int) {
	c.pool.Each(len(c.teams), func(side int) {
		t := &c.teams[side]
		t.polytope = NewPolytope(t.partial, t.polytope, c.pool)
	})
	maxSide, minSide := c.teams[game.Max].polytope, c.teams[game.Min].polytope
	payoffs := newPayoffs(maxSide, minSide, c.form.Payoffs[game.Max], c.Entries*9/8, c.pool)
	c.Entries = len(payoffs.index)
	c.pool.Each(len(c.teams), func(side int) {
		own := payoffs
		if game.Side(side) == game.Min {
			own = payoffs.opposite(len(minSide.Implied))
		}
		c.learners[side] = newLearner(c.teams[side].polytope, own)
		c.teams[side].load(c.learners[side])
	})
	for side, l := range c.learners {
		l.opponent = c.learners[1-side]
		stepWork += l.work()
	}
	c.pool.Each(len(c.teams), func(side int) { c.learners[side].steady(inertia) })
	return stepWork
}

// Run takes steps, at least one, and adds them to the epoch's average.
func (c *CFR) Run(ctx context.Context, steps int) {
	for range steps {
		c.Steps++
		for _, l := range c.learners {
			l.learn(c.pool)
			l.play(c.pool, 1)
		}
		if ctx.Err() != nil {
			return
		}
	}
}

// End returns the epoch's average strategies, and the most that each side can earn
// against the other's within its partial DAG. It prunes the actions that have long had
// no more than usedFlow.
func (c *CFR) End(usedFlow float64) (plays [2]Play, best [2]float64) {
	c.pool.Each(len(c.teams), func(side int) {
		l := c.learners[side]
		for column, sum := range l.flowSums {
			l.flow[column] = sum / l.flowSums[0]
		}
		plays[side] = Play{c.teams[side].polytope, l.flow}
		c.teams[side].store(l, usedFlow)
	})
	c.pool.Each(len(c.teams), func(side int) {
		l := c.learners[side]
		l.addPayoffs(0, int32(len(l.utility)))
		best[side] = c.teams[side].polytope.bestResponse(l.utility)
	})
	c.learners = [2]*learner{}
	return plays, best
}

// load gives a learner the actions' state, and plays it.
func (t *teamState) load(l *learner) {
	t.actions = append(t.actions, make([]actionState, t.partial.NumActions()-len(t.actions))...)
	s := t.polytope.Snapshot
	for c := range l.locals {
		l.locals[c].probability = 1
	}
	for first, end := range t.polytope.choices {
		locals, total := l.locals[t.polytope.Action[first]:][:end-first], 0.0
		for k, a := range s.Edges[first:end] {
			locals[k] = t.actions[a].local
			total += locals[k].probability
		}
		// A belief that had no choice goes on as it did.
		for k := 0; k < len(locals) && total <= tiny; k++ {
			if !s.Fresh[int(first)+k] || k == len(locals)-1 {
				locals[k].probability, total = 1, 1
			}
		}
		for k := range locals {
			locals[k].probability /= total
		}
	}
	l.play(nil, 0)
}

// store takes the state back from a learner whose flow is its average. It ages the actions
// that it did not use, and drops those that have gone unused for long, but leaves every
// belief an action.
func (t *teamState) store(l *learner, usedFlow float64) {
	s := t.polytope.Snapshot
	dropped := make([]bool, len(s.Edges))
	for first, end := range t.polytope.choices {
		column := t.polytope.Action[first]
		flows := l.flow[column:][:end-first]
		heaviest := slices.Index(flows, slices.Max(flows))
		for k, flow := range flows {
			a := &t.actions[s.Edges[int(first)+k]]
			a.local = l.locals[int(column)+k]
			if flow > usedFlow || a.dropped {
				a.credit, a.dropped = max(a.patience, idleEpochs), false
			} else if a.credit > 0 {
				a.credit--
			}
			if a.credit == 0 && k != heaviest {
				patience := idleGrowth * max(int(a.patience), idleEpochs)
				*a, dropped[int(first)+k] = actionState{patience: uint8(min(patience, math.MaxUint8)), dropped: true}, true
			}
		}
	}
	t.partial.Prune(dropped)
}
