package cfr

import (
	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// Solver is a run of CFR. It is not safe for concurrent use.
type Solver struct {
	learners   [2]*learner
	responders [2]*tbdag.Responder
	pool       *parallel.Pool
}

// New starts both teams on uniform play. Close releases the solver's threads.
func New(form *seqform.Form, dags [2]*tbdag.DAG, algorithm Algorithm) *Solver {
	s := &Solver{pool: parallel.NewPool()}
	for side, dag := range dags {
		s.learners[side] = newLearner(algorithm, dag, form.Trees[side], form.Payoffs[side])
		s.responders[side] = tbdag.NewResponder(dag)
	}
	return s
}

// Close stops the solver's threads.
func (s *Solver) Close() { s.pool.Close() }

// Iterations returns the number of steps so far.
func (s *Solver) Iterations() int { return int(s.learners[game.Max].iteration) }

// Step runs one iteration.
func (s *Solver) Step() {
	for side, l := range s.learners {
		l.face(s.learners[1-side], s.learners[1-side].weights)
		l.learn(s.pool)
		l.play(l.algorithm.weight(l.iteration))
	}
}

// Bounds returns what each team's average strategy guarantees Max against a best
// response. It costs about half a step, and needs at least one in the average.
func (s *Solver) Bounds() (lower, upper float64) {
	var best [2]float64
	for side, l := range s.learners {
		opponent := s.learners[1-side]
		l.face(opponent, opponent.weightSums)
		best[side] = s.responders[side].Values(s.pool, l.utility)[tbdag.Root] / opponent.totalWeight
	}
	return -best[game.Min], best[game.Max]
}

// Average returns a team's average strategy: the flow on each decision's edges,
// out of total. Later steps change the slice.
func (s *Solver) Average(side game.Side) (flows []float64, total float64) {
	return s.learners[side].flowSums, s.learners[side].totalWeight
}
