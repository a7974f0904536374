package cfr

import (
	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// Solver is a run of CFR. It is not safe for concurrent use.
type Solver struct {
	form       *seqform.Form
	players    [2]*player
	responders [2]*tbdag.Responder
	utilities  [2][]float64
	pool       *parallel.Pool
}

// New starts both teams on uniform play. Close releases the solver's threads.
func New(form *seqform.Form, dags [2]*tbdag.DAG, algorithm Algorithm) *Solver {
	return newSolver(form, dags, algorithm, parallel.NewPool())
}

func newSolver(form *seqform.Form, dags [2]*tbdag.DAG, algorithm Algorithm, pool *parallel.Pool) *Solver {
	s := &Solver{form: form, pool: pool}
	var learners [2]*learner
	for side, dag := range dags {
		learners[side] = newLearner(algorithm, dag)
		s.responders[side] = tbdag.NewResponder(dag)
		s.utilities[side] = make([]float64, form.Trees[side].NumSequences())
	}
	for side, l := range learners {
		s.players[side] = newPlayer(l, learners[1-side], form, game.Side(side), pool.Cores())
	}
	s.players[game.Min].play(s.pool, 0)
	return s
}

// Close stops the solver's threads.
func (s *Solver) Close() { s.pool.Close() }

// Iterations returns the number of steps so far.
func (s *Solver) Iterations() int { return int(s.players[game.Max].iteration) }

// Step runs one iteration.
func (s *Solver) Step() {
	for _, p := range s.players {
		p.learn(s.pool)
		p.play(s.pool, p.algorithm.weight(p.iteration))
	}
}

// Bounds returns what each team's average strategy guarantees Max against a best
// response. It costs about half a step, and needs at least one in the average.
func (s *Solver) Bounds() (lower, upper float64) {
	var best [2]float64
	for side, responder := range s.responders {
		opponent := s.players[1-side]
		s.form.SetUtilities(s.utilities[side], game.Side(side), opponent.sequenceSums)
		best[side] = responder.Values(s.pool, s.utilities[side])[tbdag.Root] / opponent.totalWeight
	}
	return -best[game.Min], best[game.Max]
}

// Average returns a team's average strategy: the flow on each decision's edges,
// out of total. Later steps change the slice.
func (s *Solver) Average(side game.Side) (flows []float64, total float64) {
	return s.players[side].flowSums, s.players[side].totalWeight
}
