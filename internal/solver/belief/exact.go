package belief

import (
	"context"
	"math/big"
	"sync/atomic"

	"tmecor/seqform"
)

// divisionGrain is a tenth of a millisecond of long divisions.
const divisionGrain = 1 << 10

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
	// settled is by block, and upper by answer: the exact counterpart of the first bound.
	settled []map[ref]settlement
	upper   []*big.Int
}

// SetExactUtilities gives sequence s the utility numerators[s]/denominator.
func (s *Search) SetExactUtilities(numerators []big.Int, denominator *big.Int) {
	var total, scratch big.Int
	for i := range numerators {
		total.Add(&total, scratch.Abs(&numerators[i]))
	}
	s.rescale(total.BitLen() - denominator.BitLen() + 1)
	s.exact = exactUtilities{
		numerators: numerators,
		gains:      make([]int64, len(numerators)),
		settled:    make([]map[ref]settlement, len(s.Blocks)),
		upper:      make([]*big.Int, len(s.upper)),
	}
	divisor := new(big.Int).Lsh(denominator, uint(max(-s.exponent, 0)))
	var roundings atomic.Int64
	s.pool.Run(0, len(numerators), divisionGrain, func(first, end int) {
		roundings.Add(roundUp(s.exact.gains[first:end], numerators[first:end], uint(max(s.exponent, 0)), divisor))
	})
	s.exact.roundings = roundings.Load()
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

// roundUp sets the gains to the numerators times 2^shift over a divisor, and counts those that are not exact.
func roundUp(gains []int64, numerators []big.Int, shift uint, divisor *big.Int) (roundings int64) {
	var shifted, quotient, remainder big.Int
	for i := range numerators {
		if numerators[i].Sign() == 0 {
			continue
		}
		// The quotient is rounded towards zero, which is already up if it is negative.
		quotient.QuoRem(shifted.Lsh(&numerators[i], shift), divisor, &remainder)
		gains[i] = quotient.Int64() + int64(max(remainder.Sign(), 0))
		if remainder.Sign() != 0 {
			roundings++
		}
	}
	return roundings
}

// ExactFirstBound is FirstBound for exact utilities, as a numerator.
func (s *Search) ExactFirstBound() *big.Int {
	total := new(big.Int).Set(&s.exact.numerators[seqform.Empty])
	for _, at := range s.Roots {
		total.Add(total, s.exactMost(at).value)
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
			best := w.settle(p.members[b], nil)
			for option := int32(0); option < p.beliefs[b].options && !w.stopped; option++ {
				if p.kept(b, option) && w.settleOption(p.nodeOf(b), option, nil).Cmp(best.value) == 0 {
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
		return w.settle(r, nil).option
	}
	n := w.fresh(r)
	w.search(n, unbounded)
	return w.bestOption(n)
}
