package cfr

import (
	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// Solver is a run of CFR. It is not safe for concurrent use.
type Solver struct {
	form     *seqform.Form
	learners [2]*learner
	pool     *parallel.Pool
	// responders and utilities, which is by sequence, serve Bounds.
	responders [2]*tbdag.Responder
	utilities  [2][]float64
}

// New starts both teams on uniform play. Close releases the solver's threads.
func New(form *seqform.Form, dags [2]*tbdag.DAG, algorithm Algorithm) *Solver {
	s := &Solver{form: form, learners: newLearners(form, dags, algorithm), pool: parallel.NewPool()}
	for _, l := range s.learners {
		l.begin()
	}
	return s
}

func newLearners(form *seqform.Form, dags [2]*tbdag.DAG, algorithm Algorithm) (learners [2]*learner) {
	sequences := [2][]seqform.Sequence{dags[game.Max].Sequences(), dags[game.Min].Sequences()}
	for side, dag := range dags {
		payoffs := form.Payoffs[side].Select(sequences[side], sequences[1-side])
		learners[side] = newLearner(algorithm, dag, sequences[side], payoffs)
	}
	return learners
}

// Close stops the solver's threads.
func (s *Solver) Close() { s.pool.Close() }

// Iterations returns the number of steps so far.
func (s *Solver) Iterations() int { return int(s.learners[game.Max].iteration) }

// Step runs one iteration.
func (s *Solver) Step() {
	for side, l := range s.learners {
		l.face(s.pool, s.learners[1-side].weights)
		l.learn(s.pool)
		l.play(l.algorithm.weight(l.iteration))
	}
}

// Bounds returns what each team's average strategy guarantees Max against a best
// response. It costs about half a step, and needs at least one in the average.
func (s *Solver) Bounds() (lower, upper float64) {
	var best [2]float64
	for side, l := range s.learners {
		if s.responders[side] == nil {
			s.responders[side] = tbdag.NewResponder(l.dag)
			s.utilities[side] = make([]float64, s.form.Trees[side].NumSequences())
		}
		opponent := s.learners[1-side]
		l.face(s.pool, opponent.weightSums)
		for terminal, sequence := range l.sequences {
			s.utilities[side][sequence] = l.utility[terminal] / opponent.totalWeight
		}
		best[side] = s.responders[side].Values(s.pool, s.utilities[side])[tbdag.Root]
	}
	return -best[game.Min], best[game.Max]
}

// Average returns a team's average strategy: the flow on each decision's edges,
// out of total. Later steps change the slice.
func (s *Solver) Average(side game.Side) (flows []float64, total float64) {
	return s.learners[side].flowSums, s.learners[side].totalWeight
}

// Weights returns the probability of each paid sequence in a team's average strategy.
func (s *Solver) Weights(side game.Side) []float64 {
	l := s.learners[side]
	weights := make([]float64, s.form.Trees[side].NumSequences())
	for terminal, sequence := range l.sequences {
		weights[sequence] = l.weightSums[terminal] / l.totalWeight
	}
	return weights
}

// Continue moves the run to other DAGs and starts a new average. Edge e of a
// side's new DAG keeps the regret of its old edge previous[side][e], unless that
// is negative.
func (s *Solver) Continue(dags [2]*tbdag.DAG, previous [2][]tbdag.Edge, decay float64) {
	old := s.learners
	s.learners = newLearners(s.form, dags, old[game.Max].algorithm)
	s.responders = [2]*tbdag.Responder{}
	for side, l := range s.learners {
		l.iteration = old[side].iteration
		for e, before := range previous[side] {
			if before >= 0 {
				l.actions[e] = old[side].actions[before]
				l.actions[e].regret *= decay
			}
		}
		l.begin()
	}
}
