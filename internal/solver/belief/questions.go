package belief

import (
	"slices"

	"tmecor/game"
	"tmecor/seqform"
)

// Question is what a decision asks about an infoset: which of the actions from
// FirstAction on is played. In a chain, the last option means "a later one".
type Question struct {
	Infoset     game.Infoset
	FirstAction int32
	Options     int32
	Chained     bool
}

// Defers reports whether an option leaves the action to the chain's next question.
func (q Question) Defers(option int32) bool { return q.Chained && option == q.Options-1 }

// pointsByInfoset groups a tree's decision points.
func pointsByInfoset(tree *seqform.Tree) [][]seqform.Point {
	if len(tree.Order()) == 0 {
		return nil
	}
	counts := make([]int, slices.Max(tree.Order())+1)
	for p := range seqform.Point(tree.NumPoints()) {
		counts[tree.Infoset(p)]++
	}
	points := make([][]seqform.Point, len(counts))
	storage := make([]seqform.Point, tree.NumPoints())
	for infoset, count := range counts {
		points[infoset], storage = storage[:0:count], storage[count:]
	}
	for p := range seqform.Point(tree.NumPoints()) {
		points[tree.Infoset(p)] = append(points[tree.Infoset(p)], p)
	}
	return points
}

// chainedInfosets picks the infosets to ask one action at a time. That pays when
// several infosets feed the same later ones, which all see the action: each
// action then splits off before the next is asked, and k infosets with b actions
// cost b·3^k beliefs, not (b+1)^k.
func chainedInfosets(tree *seqform.Tree, points [][]seqform.Point) []bool {
	entangled := make([]bool, len(points))
	hidden := make([]bool, len(points))
	var earlier []game.Infoset
	for _, group := range points {
		earlier = earlier[:0]
		sameAction, sameInfoset, firstAction := true, true, 0
		for _, p := range group {
			if tree.Parent(p) == seqform.Empty {
				continue
			}
			point, action := tree.LastMove(tree.Parent(p))
			if len(earlier) == 0 {
				firstAction = action
			}
			earlier = append(earlier, tree.Infoset(point))
			sameAction = sameAction && action == firstAction
			sameInfoset = sameInfoset && tree.Infoset(point) == earlier[0]
		}
		for _, infoset := range earlier {
			entangled[infoset] = entangled[infoset] || !sameInfoset
			hidden[infoset] = hidden[infoset] || !sameAction
		}
	}
	for infoset := range entangled {
		entangled[infoset] = entangled[infoset] && !hidden[infoset]
	}
	return entangled
}

// listQuestions returns all questions in the order of asking: each as early as
// the questions before it allow, so that a team's infosets at one public state
// are asked side by side.
func listQuestions(tree *seqform.Tree, points [][]seqform.Point) []Question {
	type timed struct {
		Question
		time int32
	}
	chained := chainedInfosets(tree, points)
	start := make([]int32, len(points))
	all, listed := make([]timed, 0, len(tree.Order())), make([]struct{ first, end int32 }, len(points))
	for _, infoset := range tree.Order() {
		if len(points[infoset]) == 0 {
			continue
		}
		first, end := tree.Sequences(points[infoset][0])
		actions, steps := int32(end-first), int32(1)
		if chained[infoset] {
			steps = actions - 1
		}
		listed[infoset].first, listed[infoset].end = int32(len(all)), int32(len(all))+steps
		for step := range steps {
			q := Question{Infoset: infoset, FirstAction: step, Options: actions - step}
			if step < steps-1 {
				q.Options, q.Chained = 2, true
			}
			all = append(all, timed{q, start[infoset] + step})
		}
		for _, p := range points[infoset] {
			first, end := tree.Sequences(p)
			for s := first; s < end; s++ {
				after := start[infoset] + min(int32(s-first)+1, steps)
				for next, last := tree.Points(s); next < last; next++ {
					start[tree.Infoset(next)] = max(start[tree.Infoset(next)], after)
				}
			}
		}
	}
	// This is a counting sort by time, of the questions in order of infoset.
	next := make([]int32, len(all)+1)
	for _, q := range all {
		next[q.time+1]++
	}
	for time := range all {
		next[time+1] += next[time]
	}
	questions := make([]Question, len(all))
	for _, span := range listed {
		for _, q := range all[span.first:span.end] {
			questions[next[q.time]] = q.Question
			next[q.time]++
		}
	}
	return questions
}
