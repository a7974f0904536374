package tbdag

import (
	"slices"

	"tmecor/seqform"
)

// site is a decision point at one of its infoset's questions. Sites are
// numbered in the order of their questions, so a belief, which is a sorted list
// of sites, starts with those of the question that it asks.
type site int32

const noSite site = -1

// outline is a team's tree of sites, with all that building a DAG looks up.
type outline struct {
	tree      *seqform.Tree
	questions []question
	firstSite []site // by question, with a sentinel
	sites     []siteInfo
	roots     []site
	// answers holds, for each site, the result of each of its question's options.
	answers []answer
	next    []site
	links   []link
	// inherits says that a sequence hands its flow up to its parent sequence.
	inherits []bool
	// above is each question's parent in the elimination tree, and wave its depth.
	above []int32
	wave  []int32
}

type siteInfo struct {
	question    int32
	firstAnswer int32
	// parent and option say how the site is reached.
	parent             site
	option             int32
	firstLink, endLink int32
}

// answer lists the sites that follow, or else the sequence that ends.
type answer struct {
	firstNext, endNext int32
	ended              seqform.Sequence
}

const noSequence seqform.Sequence = -1

func newOutline(tree *seqform.Tree) *outline {
	points := pointsByInfoset(tree)
	o := &outline{tree: tree, questions: listQuestions(tree, points)}
	o.markInheritance()

	var pointOf []seqform.Point
	entry := make([]site, tree.NumPoints())
	latest := make([]site, tree.NumPoints())
	for q, asked := range o.questions {
		o.firstSite = append(o.firstSite, site(len(pointOf)))
		for _, p := range points[asked.infoset] {
			info := siteInfo{question: int32(q), parent: noSite}
			if asked.firstAction == 0 {
				entry[p] = site(len(pointOf))
			} else {
				info.parent, info.option = latest[p], 1
			}
			latest[p] = site(len(pointOf))
			pointOf = append(pointOf, p)
			o.sites = append(o.sites, info)
		}
	}
	o.firstSite = append(o.firstSite, site(len(pointOf)))
	o.addAnswers(pointOf, entry)
	for p, end := tree.Points(seqform.Empty); p < end; p++ {
		o.roots = append(o.roots, entry[p])
	}
	slices.Sort(o.roots)
	o.findLinks()
	o.findWaves()
	return o
}

// markInheritance routes the flow of each paid sequence through the actions of
// its first point, whose flows add up to it.
func (o *outline) markInheritance() {
	o.inherits = make([]bool, o.tree.NumSequences())
	for s := range seqform.Sequence(len(o.inherits)) {
		if point, end := o.tree.Points(s); point < end && o.hasTerminal(s) {
			for child, last := o.tree.Sequences(point); child < last; child++ {
				o.inherits[child] = true
			}
		}
	}
}

func (o *outline) hasTerminal(s seqform.Sequence) bool { return o.inherits[s] || o.tree.Paid(s) }

func (o *outline) addAnswers(pointOf []seqform.Point, entry []site) {
	deferred := make([]site, len(o.sites))
	for at, info := range o.sites {
		if info.parent != noSite {
			deferred[info.parent] = site(at)
		}
	}
	for at, point := range pointOf {
		asked := o.questions[o.sites[at].question]
		first, _ := o.tree.Sequences(point)
		o.sites[at].firstAnswer = int32(len(o.answers))
		for option := range asked.options {
			a := answer{firstNext: int32(len(o.next)), ended: noSequence}
			s := first + seqform.Sequence(asked.firstAction+option)
			p, end := o.tree.Points(s)
			switch {
			case asked.defers(option):
				o.next = append(o.next, deferred[at])
			case p < end:
				for ; p < end; p++ {
					o.next = append(o.next, entry[p])
					o.sites[entry[p]].parent, o.sites[entry[p]].option = site(at), option
				}
			case o.hasTerminal(s):
				a.ended = s
			}
			a.endNext = int32(len(o.next))
			o.answers = append(o.answers, a)
		}
	}
}

// following returns the sites that follow any option at a site.
func (o *outline) following(at site) []site {
	info := o.sites[at]
	last := info.firstAnswer + o.questions[info.question].options - 1
	return o.next[o.answers[info.firstAnswer].firstNext:o.answers[last].endNext]
}

// findWaves builds the elimination tree: a question's descendants are the later
// questions connected to it. A belief can lead only to beliefs that ask about
// descendants, so all beliefs of one depth can be expanded together.
func (o *outline) findWaves() {
	o.above = slices.Repeat([]int32{-1}, len(o.questions))
	top := newPartition(len(o.questions))
	for at := site(len(o.sites)) - 1; at >= 0; at-- {
		q := o.sites[at].question
		for _, next := range o.following(at) {
			if root := top.find(o.sites[next].question); root != q {
				o.above[root], top[root] = q, q
			}
		}
	}
	o.wave = make([]int32, len(o.questions))
	for q, above := range o.above {
		if above >= 0 {
			o.wave[q] = o.wave[above] + 1
		}
	}
}

// partition is a union-find forest.
type partition []int32

func newPartition(size int) partition {
	p := make(partition, size)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) find(i int32) int32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}
