package tbdag

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// sampledPeaks is how many of the widest-looking questions are sampled, and
	// peakLength how many questions each brings, counting those just before it.
	sampledPeaks = 3
	peakLength   = 3
	// enoughCollisions ends the sampling of a question that is not too wide. It
	// is also the margin added to the count, so that a DAG that fits is refused
	// with a probability below one in a billion.
	enoughCollisions = 24
	// narrowFrontier sites make too few beliefs to be worth sampling.
	narrowFrontier = 16
	// maxSampledSites keeps sampling to about a second.
	maxSampledSites = 1 << 28
)

// sampleWidth looks for quick evidence that the DAG has more beliefs than limit.
// It samples the beliefs of a question under random play: if two samples agree
// with probability p, there are at least 1/p beliefs.
func (o *outline) sampleWidth(ctx context.Context, limit float64) (beliefs float64, over bool) {
	for _, q := range o.widestQuestions() {
		beliefs += newSampler(o, q).countBeliefs(ctx, limit-beliefs)
		if beliefs > limit {
			return beliefs, true
		}
	}
	return beliefs, false
}

// widestQuestions picks questions by the number of sites their beliefs draw on.
func (o *outline) widestQuestions() []int32 {
	frontier := make([]int, len(o.questions))
	for at, info := range o.sites {
		frontier[info.question] += 1 - len(o.following(site(at)))
	}
	widestNext := make([]int, len(o.questions))
	for q, above := range slices.Backward(o.above) {
		if above >= 0 {
			frontier[above] += frontier[q]
			widestNext[above] = max(widestNext[above], frontier[q])
		}
	}
	var peaks, widest []int32
	for q, above := range o.above {
		if above >= 0 && frontier[q] > max(narrowFrontier, widestNext[q]) && frontier[q] >= frontier[above] {
			peaks = append(peaks, int32(q))
		}
	}
	slices.SortStableFunc(peaks, func(a, b int32) int { return cmp.Compare(frontier[b], frontier[a]) })
	for _, q := range peaks[:min(len(peaks), sampledPeaks)] {
		for step := 0; step < peakLength && q >= 0 && !slices.Contains(widest, q); step++ {
			widest, q = append(widest, q), o.above[q]
		}
	}
	return widest
}

// sampler draws the beliefs that ask one question.
type sampler struct {
	*splitter
	// anchor is a site of the question that every sample reaches.
	anchor site
	// earlier lists the sites on the way to frontier, in order.
	earlier, frontier []site
	// free lists their questions, less those that the anchor's path fixes.
	free    []int32
	options []int32
	reached []bool
	random  *rand.Rand
}

func newSampler(o *outline, q int32) *sampler {
	s := &sampler{
		splitter: newSplitter(o),
		anchor:   o.firstSite[q],
		options:  slices.Repeat([]int32{-1}, len(o.questions)),
		reached:  make([]bool, len(o.sites)),
		random:   rand.New(rand.NewPCG(1, 1)),
	}
	below := make([]bool, len(o.questions))
	for later, above := range o.above {
		below[later] = int32(later) == q || above >= 0 && below[above]
	}
	for at := s.anchor; int(at) < len(o.sites); at++ {
		if info := o.sites[at]; below[info.question] && info.parent < s.anchor {
			s.frontier = append(s.frontier, at)
			for up := info.parent; up != noSite && !s.reached[up]; up = o.sites[up].parent {
				s.reached[up] = true
				s.earlier = append(s.earlier, up)
			}
		}
	}
	slices.Sort(s.earlier)
	for info := o.sites[s.anchor]; info.parent != noSite; info = o.sites[info.parent] {
		s.options[o.sites[info.parent].question] = info.option
	}
	for _, at := range s.earlier {
		if asked := o.sites[at].question; s.options[asked] < 0 {
			s.options[asked] = 0
			s.free = append(s.free, asked)
		}
	}
	return s
}

// countBeliefs returns a cautious estimate, stopping once it passes limit.
func (s *sampler) countBeliefs(ctx context.Context, limit float64) float64 {
	seen := map[uint64]int{}
	var set []site
	pairs, collisions, estimate := 0, 0, 0.0
	maxSamples := maxSampledSites / (len(s.earlier) + len(s.frontier))
	for samples := 0; samples < maxSamples && collisions < enoughCollisions && estimate <= limit && ctx.Err() == nil; samples++ {
		set = s.draw(set[:0])
		var checksum uint64
		for _, at := range s.split(set)[0] {
			checksum += scramble(at)
		}
		pairs += samples
		collisions += seen[checksum]
		seen[checksum]++
		estimate = float64(pairs) / float64(2*collisions+enoughCollisions)
	}
	return estimate
}

// draw answers the earlier questions at random, and appends the frontier sites reached.
func (s *sampler) draw(set []site) []site {
	for _, q := range s.free {
		s.options[q] = s.random.Int32N(s.questions[q].options)
	}
	for _, at := range s.earlier {
		s.reached[at] = s.follows(at)
	}
	for _, at := range s.frontier {
		if s.follows(at) {
			set = append(set, at)
		}
	}
	return set
}

func (s *sampler) follows(at site) bool {
	info := s.sites[at]
	return info.parent == noSite || s.reached[info.parent] && s.options[s.sites[info.parent].question] == info.option
}
