package belief

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

const (
	noOption = -1
	// unbounded is below every value, and stays so when values are added to it.
	unbounded = math.MinInt64 / 2
	// stepWork is what visiting a belief costs, in the time that one site adds.
	stepWork = 32
	// pollWork is about a tenth of a millisecond.
	pollWork = 1 << 15
)

// worker searches on one core, reusing its memory.
type worker struct {
	*Search
	writer
	// work counts sites and steps. The worker stops soon after it passes limit.
	work, nextPoll, limit int64
	stopped               bool
	// forks is set on the one worker that may hand parts to the others.
	forks bool

	sites []Site
	// sums is a stack, with each option's bound for the beliefs being searched.
	sums []int64
	// masks is zero between expansions. Within one it holds the cells that touched lists.
	masks   []uint32
	touched []uint32
	key     []cell
	parts   []ref
	scratch [2]big.Int
}

// search returns a belief's value if that is over alpha, and otherwise a bound on
// it that is not. The belief must be fresh. A search that is stopped returns a
// bound of any size, and leaves the belief inexact.
func (w *worker) search(n *node, alpha int64) int64 {
	if n.exact || n.value <= alpha || w.stopping() {
		return n.value
	}
	start, base := w.work, len(w.sums)
	// rest bounds what the sites of later questions gain.
	rest := n.static - w.pushOptionBounds(n)
	bound, best := int64(unbounded), int32(noOption)
	// The last search's best option goes first, and the rest in order of their bounds.
	for turn := int32(0); turn < w.Spans[n.question].options && alpha < n.value; turn++ {
		sums, option := w.sums[base:], n.best
		if turn > 0 || option == noOption {
			option = int32(slices.Index(sums, slices.Max(sums)))
		}
		value := rest + sums[option]
		if sums[option] = unbounded; value > alpha {
			value = min(value, w.option(n, option, alpha))
		}
		if bound = max(bound, value); value > alpha {
			alpha, best = value, option
		}
	}
	w.sums = w.sums[:base]
	if w.stopped {
		return n.value
	}
	n.value = min(n.value, bound)
	if best != noOption {
		n.exact, n.best = true, best
	}
	n.effort = max(n.effort, uint8(bits.Len64(uint64(w.work-start))))
	return n.value
}

// option is search for one of a belief's options.
func (w *worker) option(n *node, option int32, alpha int64) int64 {
	return w.sum(w.partsOf(n, option), w.gain(n, option), alpha)
}

// sum is search for a gain and the independent parts that follow it. Each part
// must beat what the others' values or bounds leave of alpha.
func (w *worker) sum(parts []ref, total, alpha int64) int64 {
	for _, part := range parts {
		total += w.fresh(part).value
	}
	if w.forks && total > alpha && len(parts) > 1 {
		total = w.fork(parts, total, alpha)
	}
	for _, part := range parts {
		if total <= alpha {
			break
		}
		if n := w.node(part); !n.exact {
			total -= n.value
			total += w.search(n, max(alpha-total, unbounded))
		}
	}
	return total
}

// gain returns what an option earns at once.
func (w *worker) gain(n *node, option int32) (gain int64) {
	span := &w.Spans[n.question]
	for _, at := range w.asked(n) {
		gain += w.gains[span.answer(at)+Answer(option)]
	}
	return gain
}

// asked lists the sites of a belief's own question, until the next use of sites.
func (w *worker) asked(n *node) []Site {
	w.sites = appendSites(w.sites[:0], n.key(), w.Spans[n.question].End)
	w.work += stepWork + int64(len(w.sites))
	return w.sites
}

// pushOptionBounds adds, for each option, the first bound of the asked sites to
// sums. It returns the greatest.
func (w *worker) pushOptionBounds(n *node) int64 {
	base := len(w.sums)
	w.sums = w.appendOptionBounds(w.sums, &w.Spans[n.question], w.asked(n))
	return slices.Max(w.sums[base:])
}

func (w *worker) appendOptionBounds(sums []int64, span *Span, sites []Site) []int64 {
	for option := range Answer(span.options) {
		var sum int64
		for _, at := range sites {
			sum += w.upper[span.answer(at)+option]
		}
		sums = append(sums, sum)
	}
	return sums
}

// fresh returns a belief, with its bounds brought up to the current utilities.
func (w *worker) fresh(r ref) *node {
	n := w.node(r)
	if n.stamp != w.stamp {
		w.refresh(n)
	}
	return n
}

// refresh works out the first bound: for each question, the best of its options,
// each summed over the belief's sites.
func (w *worker) refresh(n *node) {
	w.sites = appendSites(w.sites[:0], n.key(), math.MaxInt32)
	w.work += stepWork + int64(len(w.sites))
	var static, drift int64
	for sites := w.sites; len(sites) > 0; {
		span, count := &w.Spans[w.questionOf[sites[0]]], 0
		if span.options == 2 {
			var yes, no int64
			upper := w.upper[span.firstAnswer:]
			for ; count < len(sites) && sites[count] < span.End; count++ {
				at := sites[count]
				yes, no, drift = yes+upper[2*(at-span.First)], no+upper[2*(at-span.First)+1], drift+w.drift[at]
			}
			static += max(yes, no)
		} else {
			for ; count < len(sites) && sites[count] < span.End; count++ {
				drift += w.drift[sites[count]]
			}
			base := len(w.sums)
			w.sums = w.appendOptionBounds(w.sums, span, sites[:count])
			static += slices.Max(w.sums[base:])
			w.sums = w.sums[:base]
		}
		sites = sites[count:]
	}
	value := static
	if n.stamp >= w.firstValid {
		value = min(value, n.value+drift-n.drift)
	}
	n.value, n.static, n.drift, n.stamp = value, static, drift, w.stamp
	n.exact = w.Spans[n.question].tight
}

// bestOption returns the best option of a belief whose value is exact.
func (w *worker) bestOption(n *node) int32 {
	if !w.Spans[n.question].tight {
		return n.best
	}
	base := len(w.sums)
	most := w.pushOptionBounds(n)
	best := slices.Index(w.sums[base:], most)
	w.sums = w.sums[:base]
	return int32(best)
}

// begin starts a stretch of work.
func (w *worker) begin(limit int64) {
	w.work, w.nextPoll, w.limit, w.stopped = 0, pollWork, limit, false
}

// stopping reports whether the search must end unfinished. Only the worker that
// forks looks at the memo's size, since only it sees that at rest.
func (w *worker) stopping() bool {
	if w.work >= w.nextPoll && !w.stopped {
		w.nextPoll = w.work + pollWork
		w.stopped = w.work > w.limit || w.ctx.Err() != nil || w.forks && w.full()
	}
	return w.stopped
}
