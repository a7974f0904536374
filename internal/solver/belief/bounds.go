package belief

import (
	"math"
	"slices"
	"sync/atomic"

	"tmecor/internal/bitset"
	"tmecor/internal/parallel"
)

const (
	// gainBits is the size aimed at for the sum of all gains, in magnitude. It
	// matches a float64's precision, and leaves room for the drift to grow.
	gainBits = 52
	// The scale of the gains stays while their sum is within scaleBits of that,
	// since the memo's values are lost when it changes.
	scaleBits = 4
	// maxDrift keeps every sum of values and drifts from overflowing.
	maxDrift = 1 << 61
)

// bounds holds the utilities of one search, as integers, with what they imply for
// each site. Integer sums do not depend on their order, and rounding the utilities
// up makes every value an upper bound.
type bounds struct {
	*Outline
	// A gain is a utility times 2^exponent.
	exponent  int
	emptyGain int64
	// gains and upper are by answer. Upper adds the most that the sites which
	// follow can gain, if each chooses for itself.
	gains, upper []int64
	// drift is by site. No plan gains more below a site, from one search to the
	// next, than its drift grows. So a belief's old value, plus the growth of its
	// sites' drifts, still bounds it, and that is nearly exact once the opponent
	// has nearly settled.
	drift      []int64
	totalDrift float64
	// stamp names the current utilities. Values from before firstValid are void.
	stamp, firstValid uint32

	// most and step are by site: the greatest upper, and the drift's last growth.
	most, step []int64
	// stepsEverywhere says that the last update left no site out.
	stepsEverywhere bool
}

func newBounds(o *Outline) bounds {
	answers, sites := len(o.sequence), o.NumSites()
	return bounds{
		Outline: o,
		gains:   make([]int64, answers), upper: make([]int64, answers),
		drift: make([]int64, sites), most: make([]int64, sites), step: make([]int64, sites),
	}
}

// rescale starts on utilities whose magnitudes add up to less than 2^magnitude. It
// reports whether the scale has been chosen afresh.
func (b *bounds) rescale(magnitude int) bool {
	b.stamp++
	size := magnitude + b.exponent
	// Old and new gains differ by at most their magnitudes.
	b.totalDrift += math.Ldexp(2, size)
	if b.firstValid == 0 || size < gainBits-scaleBits || size > gainBits+scaleBits || b.totalDrift > maxDrift {
		b.exponent, b.firstValid, b.totalDrift = gainBits-magnitude, b.stamp, 0
		clear(b.drift)
	}
	return b.firstValid == b.stamp
}

// setGain changes a gain, and leaves its growth in upper for updateQuestion.
func (b *bounds) setGain(a Answer, gain int64) { b.gains[a], b.upper[a] = gain, gain-b.gains[a] }

// update has setGains set the gains of each question's answers, and works the bounds out from
// the leaves up. If changing is not nil, it holds all answers whose gains may have changed,
// in this update or since the last without it. It returns how many it has visited.
func (b *bounds) update(pool *parallel.Pool, changing bitset.Set[Answer], setGains func(first, end Answer)) int {
	if changing != nil && b.stepsEverywhere {
		clear(b.step)
	}
	b.stepsEverywhere = changing == nil
	var visited atomic.Int64
	pool.Each(len(b.Blocks)-1, func(i int) {
		block, count := b.Blocks[Trunk+1+i], 0
		// A subtree is a run of sites, so it has changed if it holds the last site that did.
		changed := Site(math.MaxInt32)
		for q := block.EndQuestion - 1; q >= block.FirstQuestion; q-- {
			span, end := &b.Spans[q], b.Spans[q+1].firstAnswer
			if changing == nil || changed < span.SubtreeEnd || changing.Next(span.firstAnswer, end) < end {
				setGains(span.firstAnswer, end)
				b.updateQuestion(span)
				changed, count = span.First, count+int(end-span.firstAnswer)
			}
		}
		visited.Add(int64(count))
	})
	for _, q := range slices.Backward(b.trunk) {
		setGains(b.Spans[q].firstAnswer, b.Spans[q+1].firstAnswer)
		b.updateQuestion(&b.Spans[q])
		visited.Add(int64(b.Spans[q+1].firstAnswer - b.Spans[q].firstAnswer))
	}
	return int(visited.Load())
}

func (b *bounds) updateQuestion(span *Span) {
	a, firstNext, next := span.firstAnswer, b.firstNext, b.next
	for at := span.First; at < span.End; at++ {
		most, step := int64(math.MinInt64), int64(math.MinInt64)
		for range span.options {
			upper, growth := b.gains[a], b.upper[a]
			for _, following := range next[firstNext[a]:firstNext[a+1]] {
				upper, growth = upper+b.most[following], growth+b.step[following]
			}
			b.upper[a] = upper
			most, step = max(most, upper), max(step, growth)
			a++
		}
		b.most[at], b.step[at] = most, step
		b.drift[at] += step
	}
}
