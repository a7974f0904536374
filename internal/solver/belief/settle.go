package belief

import (
	"math"
	"math/big"
	"slices"
)

// settlement is a belief's exact value, as a numerator, with an option that earns it.
// With noOption it is only an upper bound. Its value is shared, so must not be changed.
type settlement struct {
	value  *big.Int
	option int32
}

// settle is search in long arithmetic, among the options that the gains cannot tell apart.
// A nil alpha is below every value. The result is meaningless if the worker has stopped.
func (w *worker) settle(r ref, alpha *big.Int) settlement {
	known := w.estimate(r)
	if known.option != noOption || w.stopped || !exceeds(known.value, alpha) {
		return known
	}
	return w.record(r, w.settleNearTies(w.node(r), alpha, known.value))
}

func exceeds(value, alpha *big.Int) bool { return alpha == nil || value.Cmp(alpha) > 0 }

// estimate returns the first bound of a belief if the gains cannot tell that from its
// value, and otherwise the value. The former is usual where a few stakes dwarf the rest.
func (w *worker) estimate(r ref) settlement {
	n := w.fresh(r)
	span := &w.Spans[n.question]
	if known, ok := w.exact.settled[span.Block][r]; ok {
		return known
	}
	if span.tight {
		return w.record(r, settlement{w.exactFirstBound(n), w.exactQuestion(span, w.asked(n)).option})
	}
	switch w.search(n, unbounded); {
	case w.stopping():
		return settlement{new(big.Int), noOption}
	case n.static-w.exact.roundings <= n.value:
		return w.record(r, settlement{w.exactFirstBound(n), noOption})
	}
	return w.record(r, w.settleNearTies(n, nil, nil))
}

// record remembers a settlement, unless the worker stopped before it was complete.
func (w *worker) record(r ref, s settlement) settlement {
	if w.stopped {
		return settlement{new(big.Int), noOption}
	}
	settled := &w.exact.settled[w.Spans[w.node(r).question].Block]
	if *settled == nil {
		*settled = map[ref]settlement{}
	}
	(*settled)[r] = s
	const entryBytes = 80
	w.written += entryBytes + int64(s.value.BitLen()/8)
	w.work += 4*stepWork + int64(len(s.value.Bits()))
	return s
}

// settleNearTies is settle for a belief whose best gain is known. Its value is at most
// the ceiling, unless that is nil.
func (w *worker) settleNearTies(n *node, alpha, ceiling *big.Int) settlement {
	span, first := &w.Spans[n.question], n.best
	if ceiling != nil {
		first = w.exactQuestion(span, w.asked(n)).option
	}
	// The scaled utility of the option with the best gain is over floor.
	floor, base := n.value-w.exact.roundings, len(w.sums)
	rest := n.static - w.pushOptionBounds(n)
	best := settlement{option: noOption}
	for turn := int32(0); turn < span.options && !w.stopping(); turn++ {
		option := (first + turn) % span.options
		if option != n.best && (rest+w.sums[base+int(option)] <= floor || w.option(n, option, floor) <= floor) {
			continue
		}
		value := w.settleOption(n, option, alpha)
		if exceeds(value, alpha) {
			best, alpha = settlement{value, option}, value
		} else if exceeds(value, best.value) {
			best.value = value
		}
		if best.option != noOption && ceiling != nil && !exceeds(ceiling, best.value) {
			break
		}
	}
	w.sums = w.sums[:base]
	return best
}

// settleOption returns an option's exact value if that is over alpha, and otherwise a bound that is not.
func (w *worker) settleOption(n *node, option int32, alpha *big.Int) *big.Int {
	total := new(big.Int)
	for _, at := range w.asked(n) {
		if s := w.Sequence(w.Answer(at, option)); s != NoSequence {
			total.Add(total, &w.exact.numerators[s])
		}
	}
	parts := w.partsOf(n, option)
	for _, part := range parts {
		total.Add(total, w.estimate(part).value)
	}
	for _, part := range parts {
		if w.stopped || !exceeds(total, alpha) {
			break
		}
		if known := w.estimate(part); known.option == noOption {
			total.Sub(total, known.value)
			var needed *big.Int
			if alpha != nil {
				needed = new(big.Int).Sub(alpha, total)
			}
			total.Add(total, w.settle(part, needed).value)
		}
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
// later site chooses for itself. The value lasts until the next call.
func (w *worker) exactQuestion(span *Span, sites []Site) (best settlement) {
	if len(sites) == 1 {
		return w.exactMost(sites[0])
	}
	base := len(w.sums)
	w.sums = w.appendOptionBounds(w.sums, span, sites)
	floor := slices.Max(w.sums[base:]) - w.exact.roundings
	value, spare := &w.scratch[0], &w.scratch[1]
	for option, gain := range w.sums[base:] {
		if gain < floor {
			continue
		}
		value.SetInt64(0)
		for _, at := range sites {
			value.Add(value, w.exactUpper(span.answer(at)+Answer(option)))
		}
		if exceeds(value, best.value) {
			best, value, spare = settlement{value, int32(option)}, spare, value
		}
	}
	w.sums = w.sums[:base]
	return best
}

// exactMost returns a site's best option, if it and every later site choose for themselves.
func (s *Search) exactMost(at Site) (best settlement) {
	span := &s.Spans[s.questionOf[at]]
	for option := range span.options {
		a := span.answer(at) + Answer(option)
		if s.upper[a] >= s.most[at]-s.exact.roundings && exceeds(s.exactUpper(a), best.value) {
			best = settlement{s.exactUpper(a), option}
		}
	}
	return best
}

func (s *Search) exactUpper(a Answer) *big.Int {
	if s.exact.upper[a] == nil {
		value := new(big.Int)
		if sequence := s.sequence[a]; sequence != NoSequence {
			value.Set(&s.exact.numerators[sequence])
		}
		for _, next := range s.Next(a) {
			value.Add(value, s.exactMost(next).value)
		}
		s.exact.upper[a] = value
	}
	return s.exact.upper[a]
}
