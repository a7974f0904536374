package belief

import (
	"math"
	"slices"

	"tmecor/internal/bitset"
	"tmecor/internal/memory"
	"tmecor/seqform"
)

const (
	// The latest play is latestShare of the past. See trembleShare in the solver.
	latestShare = 0.15
	// The prior's weight is revised only when it is off by priorSlack, since that
	// changes every gain.
	priorSlack = 4
)

// forecast is the utilities that a search expects: those against the opponent's present
// play, mixed with a share of the past. The past starts as a prior, which later play
// dilutes. All go by answer, with the empty sequence last.
type forecast struct {
	answerOf []Answer
	expected []expectation
	// These bound the sums of their magnitudes.
	presentSize, priorSize, recentSize float64
	// The prior is priorShare of the past. It has priorWeight in the gains.
	priorShare, priorWeight float64
	// touched holds the answers that some play has paid, which are often a small part.
	touched bitset.Set[Answer]
	// stale says that the other answers' gains are not the prior's.
	stale bool
}

// expectation is an answer's utility against the present, the plays before it, and the prior.
type expectation struct {
	present       float64
	recent, prior float32
}

// SetUtilities gives each sequence's utility, for the searches that follow. It is
// also the prior of later forecasts.
func (s *Search) SetUtilities(utility []float64) {
	empty := len(s.gains)
	f := &s.forecast
	*f = forecast{
		answerOf: slices.Repeat([]Answer{Answer(empty)}, len(utility)), touched: bitset.New[Answer](empty + 1),
		expected: memory.Large[expectation](empty + 1), priorShare: 1,
	}
	for a, sequence := range s.sequence {
		if sequence != NoSequence {
			f.answerOf[sequence] = Answer(a)
		}
	}
	for sequence, u := range utility {
		f.expected[f.answerOf[sequence]] = expectation{present: u, prior: float32(u)}
		f.priorSize += math.Abs(u)
	}
	f.presentSize = f.priorSize
	s.applyForecast(0, 0, true)
	f.presentSize, f.stale = 0, true
}

// Suffer adds to the present what an opposing sequence takes from the team, when it is
// played with a weight. Payoffs is the opponent's.
func (s *Search) Suffer(payoffs *seqform.Matrix, opposing seqform.Sequence, weight float64) {
	f, size := &s.forecast, 0.0
	for i, own := range payoffs.Row(opposing) {
		a, loss := f.answerOf[own], weight*payoffs.Scaled(opposing, i)
		f.expected[a].present -= loss
		f.touched.Add(a)
		size += math.Abs(loss)
	}
	f.presentSize += size
}

// Forecast sets the utilities to the present, with a share of the past, and then adds
// the present to the past. It returns the number of answers that it had to visit.
func (s *Search) Forecast(share float64) (visited int) {
	f := &s.forecast
	wanted, old := share*f.priorShare, f.priorWeight
	if wanted < old/priorSlack || old == 0 {
		f.priorWeight = wanted / priorSlack
	}
	visited = s.applyForecast(share, latestShare, f.priorWeight != old || f.stale)
	f.recentSize += latestShare * (f.presentSize - f.recentSize)
	f.presentSize, f.priorShare, f.stale = 0, (1-latestShare)*f.priorShare, false
	return visited
}

func (s *Search) applyForecast(share, remembered float64, everywhere bool) (visited int) {
	f := &s.forecast
	_, magnitude := math.Frexp(f.presentSize + share*f.recentSize + f.priorWeight*f.priorSize)
	changing := f.touched
	if s.rescale(magnitude) || everywhere || s.exact.gains != nil {
		changing = nil
	}
	s.exact = exactUtilities{}
	// The scale itself may be beyond the range of a float64.
	half, otherHalf := math.Ldexp(1, s.exponent/2), math.Ldexp(1, s.exponent-s.exponent/2)
	priorWeight := f.priorWeight
	take := func(a Answer) int64 {
		e := &f.expected[a]
		present, recent := e.present, float64(e.recent)
		e.present, e.recent = 0, float32(recent+remembered*(present-recent))
		return int64((present + share*(recent-present) + priorWeight*float64(e.prior)) * half * otherHalf)
	}
	s.emptyGain = take(Answer(len(s.gains)))
	return s.update(s.pool, changing, func(first, end Answer) {
		for a := first; a < end; a++ {
			s.setGain(a, take(a))
		}
	})
}

// Utilities returns each sequence's utility, in the given slice if that is not nil.
func (s *Search) Utilities(utility []float64) []float64 {
	if utility == nil {
		utility = make([]float64, s.Tree.NumSequences())
	}
	half, otherHalf := math.Ldexp(1, -s.exponent/2), math.Ldexp(1, s.exponent/2-s.exponent)
	for a, sequence := range s.sequence {
		if sequence != NoSequence {
			utility[sequence] = float64(s.gains[a]) * half * otherHalf
		}
	}
	utility[seqform.Empty] = s.utility(s.emptyGain)
	return utility
}
