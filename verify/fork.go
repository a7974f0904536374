package verify

import (
	"cmp"
	"math/big"
	"slices"

	"tmecor/game"
)

// question asks of an infoset: this action, or a later one? The first yes picks
// the action, and the last action takes no question. Asking all infosets of a
// level about one action before the next keeps the number of beliefs small.
type question struct {
	infoset game.Infoset
	action  int
}

// fork is a decision point facing a question. Questions are numbered from the
// last to be asked to the first, and forks in order of their questions.
type fork struct {
	question int32
	answers  [2]prospect
	// links lists the questions at or below the fork that other forks may share.
	links []link
}

// prospect is a gain and the forks that follow it.
type prospect struct {
	gain *big.Int
	next []int32
}

// link counts the forks of a question that lie at or below some fork.
type link struct{ question, forks int32 }

// forest is a responder's tree, restated as forks.
type forest struct {
	*guard
	forks []fork
	// sizes counts the forks of each question.
	sizes []int32
}

// newForest builds the forks bottom-up, and returns the empty sequence's
// prospect. It uses the gains up.
func newForest(g *guard, t *tree, levels []int, gains []*big.Int) (*forest, prospect) {
	f := &forest{guard: g}
	// Once an action's question is built, its prospect covers the later actions too.
	prospects := make([]prospect, len(gains))
	for s, gain := range gains {
		prospects[s].gain = gain
	}
	for _, q := range slices.Backward(t.questions(levels)) {
		points := t.points[q.infoset]
		answers := make([][2]prospect, len(points))
		for i, p := range points {
			s := p.first + sequence(q.action)
			answers[i] = [2]prospect{prospects[s], prospects[s+1]}
		}
		for i, asked := range f.ask(answers) {
			p := points[i]
			prospects[p.first+sequence(q.action)] = asked
			if q.action == 0 {
				parent := &prospects[p.parent]
				parent.next = append(parent.next, asked.next...)
				g.spendOn(parent.gain.Add(parent.gain, asked.gain))
			}
		}
	}
	return f, prospects[empty]
}

// questions lists the tree's questions in the order in which they are asked.
func (t *tree) questions(levels []int) []question {
	var questions []question
	for index, points := range t.points {
		if infoset := game.Infoset(index); len(points) > 0 {
			for action := range t.actions(infoset) - 1 {
				questions = append(questions, question{infoset, action})
			}
		}
	}
	slices.SortFunc(questions, func(a, b question) int {
		return cmp.Or(levels[a.infoset]-levels[b.infoset], a.action-b.action, int(a.infoset-b.infoset))
	})
	return questions
}

// ask takes the prospects of both answers at each point of a question, and
// returns each point's prospect before the question. It makes no fork where the
// answer cannot matter, or where one answer is best at every point.
func (f *forest) ask(answers [][2]prospect) []prospect {
	asked := make([]prospect, len(answers))
	for best := range 2 {
		if !slices.ContainsFunc(answers, func(a [2]prospect) bool { return !dominates(a[best], a[1-best]) }) {
			for i := range answers {
				asked[i] = answers[i][best]
			}
			return asked
		}
	}
	first := len(f.forks)
	for i, a := range answers {
		if asked[i] = a[0]; !dominates(a[0], a[1]) || !dominates(a[1], a[0]) {
			asked[i] = prospect{new(big.Int), []int32{int32(len(f.forks))}}
			f.forks = append(f.forks, fork{question: int32(len(f.sizes)), answers: a})
		}
	}
	f.sizes = append(f.sizes, int32(len(f.forks)-first))
	f.link(f.forks[first:])
	return asked
}

func dominates(a, b prospect) bool {
	return len(a.next) == 0 && len(b.next) == 0 && a.gain.Cmp(b.gain) >= 0
}

// link sets the links of one question's forks. It leaves out a later question
// whose forks all lie below these: whoever shares that one shares this one too.
func (f *forest) link(forks []fork) {
	below := map[int32]int32{}
	for i := range forks {
		at := &forks[i]
		for _, child := range slices.Concat(at.answers[0].next, at.answers[1].next) {
			at.links = append(at.links, f.forks[child].links...)
		}
		for _, l := range at.links {
			below[l.question] += l.forks
		}
		f.spend(1 + len(at.links))
	}
	for i := range forks {
		at := &forks[i]
		slices.SortFunc(at.links, func(a, b link) int { return int(a.question - b.question) })
		var kept []link
		for _, l := range at.links {
			if last := len(kept) - 1; last >= 0 && kept[last].question == l.question {
				kept[last].forks += l.forks
			} else if below[l.question] < f.sizes[l.question] {
				kept = append(kept, l)
			}
		}
		if at.links = kept; len(forks) > 1 {
			at.links = append(at.links, link{at.question, 1})
		}
	}
}
