package belief

import (
	"context"
	"math"
	"math/big"
	"slices"

	"tmecor/seqform"
)

// exactUtilities is what an exact search needs beside the gains, which are its
// utilities rounded up.
//
// A plan's gain then exceeds its scaled utility by at most roundings. So an option
// that trails the best by more than that cannot be best, and only the near ties
// need long arithmetic.
type exactUtilities struct {
	numerators []big.Int
	gains      []int64
	// roundings counts the gains that are not exact.
	roundings int64
	// settled is by block, and most by site: the exact counterpart of the first bound.
	settled []map[ref]settlement
	most    []*big.Int
}

// settlement is a belief's exact value, as a numerator, with an option that earns it.
type settlement struct {
	value  *big.Int
	option int32
}

// SetExactUtilities gives sequence s the utility numerators[s]/denominator.
func (s *Search) SetExactUtilities(numerators []big.Int, denominator *big.Int) {
	var total, scratch, remainder big.Int
	for i := range numerators {
		total.Add(&total, scratch.Abs(&numerators[i]))
	}
	s.rescale(total.BitLen() - denominator.BitLen() + 1)
	s.exact = exactUtilities{
		numerators: numerators,
		gains:      make([]int64, len(numerators)),
		settled:    make([]map[ref]settlement, len(s.Blocks)),
		most:       make([]*big.Int, s.NumSites()),
	}
	divisor := new(big.Int).Lsh(denominator, uint(max(-s.exponent, 0)))
	var quotient big.Int
	for i := range numerators {
		if numerators[i].Sign() == 0 {
			continue
		}
		// The quotient is rounded towards zero, which is already up if it is negative.
		quotient.QuoRem(scratch.Lsh(&numerators[i], uint(max(s.exponent, 0))), divisor, &remainder)
		s.exact.gains[i] = quotient.Int64() + int64(max(remainder.Sign(), 0))
		if remainder.Sign() != 0 {
			s.exact.roundings++
		}
	}
	s.emptyGain = s.exact.gains[seqform.Empty]
	s.update(s.pool, nil, func(first, end Answer) {
		for a := first; a < end; a++ {
			var gain int64
			if sequence := s.sequence[a]; sequence != NoSequence {
				gain = s.exact.gains[sequence]
			}
			s.setGain(a, gain)
		}
	})
}

// ExactFirstBound is FirstBound for exact utilities, as a numerator.
func (s *Search) ExactFirstBound() *big.Int {
	total := new(big.Int).Set(&s.exact.numerators[seqform.Empty])
	for _, at := range s.Roots {
		total.Add(total, s.exactMost(at))
	}
	return total
}

// ExactResponse returns a best response to exact utilities: the sequences that it
// plays, in order. It gives up once it has done the budget's work. A known plan,
// which may be nil, rules out all that is worse from the start.
func (s *Search) ExactResponse(ctx context.Context, budget int64, known []seqform.Sequence) (plan []seqform.Sequence, err error) {
	w, alpha := s.main, int64(unbounded)
	if known != nil {
		alpha = -1
		for _, sequence := range known {
			alpha += s.exact.gains[sequence]
		}
	}
	err = s.run(ctx, budget, func() {
		w.sum(s.roots, s.emptyGain, alpha)
		plan = w.plan(func(r ref) int32 { return w.exactOption(r) })
	})
	return plan, err
}

// KeepExactBest gives every reached belief an action that is exactly best, unless
// it has one.
func (p *Partial) KeepExactBest(ctx context.Context) error {
	w := p.main
	return p.run(ctx, Unlimited, func() {
		p.walk(func(b Belief) bool {
			best := w.settle(p.members[b])
			for option := int32(0); option < p.beliefs[b].options && !w.stopped; option++ {
				if p.kept(b, option) && w.settleOption(p.nodeOf(b), option).Cmp(best.value) == 0 {
					return !w.stopped
				}
			}
			if !w.stopped {
				p.keep(b, best.option)
			}
			return !w.stopped
		})
	})
}

// exactOption returns an option of a belief that is exactly best.
func (w *worker) exactOption(r ref) int32 {
	if w.exact.roundings > 0 {
		return w.settle(r).option
	}
	n := w.fresh(r)
	w.search(n, unbounded)
	return w.bestOption(n)
}

// settle returns a belief's exact value. It is meaningless if the worker has stopped.
func (w *worker) settle(r ref) settlement {
	n := w.fresh(r)
	span := &w.Spans[n.question]
	if known, ok := w.exact.settled[span.Block][r]; ok {
		return known
	}
	var best settlement
	if span.tight {
		best = w.exactQuestion(span, w.asked(n))
		best.value = w.exactFirstBound(n)
	} else if best = w.settleNearTies(n); w.stopped {
		return settlement{value: new(big.Int)}
	}
	if w.exact.settled[span.Block] == nil {
		w.exact.settled[span.Block] = map[ref]settlement{}
	}
	w.exact.settled[span.Block][r] = best
	const entryBytes = 80
	w.written += entryBytes + int64(best.value.BitLen()/8)
	w.work += 4*stepWork + int64(len(best.value.Bits()))
	return best
}

func (w *worker) settleNearTies(n *node) settlement {
	if w.search(n, unbounded); w.stopping() {
		return settlement{}
	}
	best := settlement{w.settleOption(n, n.best), n.best}
	// The best option's scaled utility is over alpha.
	alpha := n.value - w.exact.roundings
	if w.exact.roundings == 0 || n.static-w.exact.roundings <= n.value && w.exactFirstBound(n).Cmp(best.value) == 0 {
		return best
	}
	base := len(w.sums)
	rest := n.static - w.pushOptionBounds(n)
	for option := range w.Spans[n.question].options {
		if option == n.best || rest+w.sums[base+int(option)] <= alpha || w.option(n, option, alpha) <= alpha {
			continue
		}
		if value := w.settleOption(n, option); value.Cmp(best.value) > 0 {
			best = settlement{value, option}
		}
	}
	w.sums = w.sums[:base]
	return best
}

func (w *worker) settleOption(n *node, option int32) *big.Int {
	total := new(big.Int)
	for _, at := range w.asked(n) {
		if s := w.Sequence(w.Answer(at, option)); s != NoSequence {
			total.Add(total, &w.exact.numerators[s])
		}
	}
	for _, part := range w.partsOf(n, option) {
		if w.stopped {
			break
		}
		total.Add(total, w.settle(part).value)
	}
	return total
}

// exactFirstBound is the exact counterpart of a belief's static bound.
func (w *worker) exactFirstBound(n *node) *big.Int {
	total := new(big.Int)
	w.sites = appendSites(w.sites[:0], n.key(), math.MaxInt32)
	for sites := w.sites; len(sites) > 0; {
		span := &w.Spans[w.questionOf[sites[0]]]
		count, _ := slices.BinarySearch(sites, span.End)
		total.Add(total, w.exactQuestion(span, sites[:count]).value)
		sites = sites[count:]
	}
	w.work += int64(len(w.sites)) * int64(stepWork+len(total.Bits()))
	return total
}

// exactQuestion returns the best option for some sites of one question, if every
// later site chooses for itself.
func (s *Search) exactQuestion(span *Span, sites []Site) (best settlement) {
	gain := func(option int32) (sum int64) {
		for _, at := range sites {
			sum += s.upper[span.answer(at)+Answer(option)]
		}
		return sum
	}
	most := int64(unbounded)
	for option := range span.options {
		most = max(most, gain(option))
	}
	for option := range span.options {
		if gain(option) < most-s.exact.roundings {
			continue
		}
		value := new(big.Int)
		for _, at := range sites {
			a := span.answer(at) + Answer(option)
			if sequence := s.sequence[a]; sequence != NoSequence {
				value.Add(value, &s.exact.numerators[sequence])
			}
			for _, next := range s.Next(a) {
				value.Add(value, s.exactMost(next))
			}
		}
		if best.value == nil || value.Cmp(best.value) > 0 {
			best = settlement{value, option}
		}
	}
	return best
}

func (s *Search) exactMost(at Site) *big.Int {
	if s.exact.most[at] == nil {
		s.exact.most[at] = s.exactQuestion(&s.Spans[s.questionOf[at]], []Site{at}).value
	}
	return s.exact.most[at]
}
