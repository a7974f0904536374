package cfr

import (
	"math"

	"tmecor/tbdag"
)

// choice returns a decision's actions and the vertices they lead to.
func (l *learner) choice(v int) ([]action, []tbdag.Vertex) {
	first, end := l.dag.FirstEdge[v], l.dag.FirstEdge[v+1]
	return l.actions[first:end], l.dag.Child[first:end]
}

// expectation averages the children's worths under the current strategy.
func expectation[Child ~int32](actions []action, children []Child, worths []worth) worth {
	var mean worth
	for i, c := range children {
		mean.observed += actions[i].probability * worths[c].observed
		mean.predicted += actions[i].probability * worths[c].predicted
	}
	return mean
}

// normalise turns weights that add up to total into probabilities, uniform if
// there is no weight at all.
func normalise(actions []action, total float64) {
	if scale := 1 / total; !math.IsInf(scale, 0) {
		for i := range actions {
			actions[i].probability *= scale
		}
		return
	}
	for i := range actions {
		actions[i].probability = 1 / float64(len(actions))
	}
}

// positivePart is max(x, 0) without a branch, which would be mispredicted.
func positivePart(x float64) float64 { return 0.5 * (x + math.Abs(x)) }

// predictAndMatch is predictive regret matching+.
func (l *learner) predictAndMatch(first, end int) {
	worths := l.worths
	for v := first; v < end; v++ {
		actions, children := l.choice(v)
		if len(actions) == 2 {
			worths[v] = predictAndMatchPair(&actions[0], &actions[1], worths[children[0]], worths[children[1]])
			continue
		}
		worths[v] = predictAndMatchMany(actions, children, worths)
	}
}

func predictAndMatchMany[Child ~int32](actions []action, children []Child, worths []worth) worth {
	mean := expectation(actions, children, worths)
	total := 0.0
	for i, c := range children {
		a := &actions[i]
		a.regret = positivePart(a.regret + worths[c].observed - mean.observed)
		a.probability = positivePart(a.regret + worths[c].predicted - mean.predicted)
		total += a.probability
	}
	normalise(actions, total)
	return worth{mean.observed, expectation(actions, children, worths).predicted}
}

// predictAndMatchPair is the same for two actions, which most decisions have.
func predictAndMatchPair(a, b *action, wa, wb worth) worth {
	observedLead, predictedLead := wa.observed-wb.observed, wa.predicted-wb.predicted
	// Most decisions have settled on an action that still leads, and nothing changes.
	if b.probability == 0 && b.regret == 0 && a.regret > 0 && observedLead >= 0 && predictedLead >= 0 {
		return wa
	}
	if a.probability == 0 && a.regret == 0 && b.regret > 0 && observedLead <= 0 && predictedLead <= 0 {
		return wb
	}
	observed := wb.observed + a.probability*observedLead
	a.regret = positivePart(a.regret + b.probability*observedLead)
	b.regret = positivePart(b.regret - a.probability*observedLead)
	forA := positivePart(a.regret + b.probability*predictedLead)
	forB := positivePart(b.regret - a.probability*predictedLead)
	share := 0.5
	if total := forA + forB; total > 0 {
		share = forA / total
	}
	a.probability, b.probability = share, 1-share
	return worth{observed, wb.predicted + share*predictedLead}
}

// discountAndMatch is regret matching and its floored and discounted variants.
func (l *learner) discountAndMatch(first, end int) {
	positive, negative := l.algorithm.discounts(l.iteration)
	for v := first; v < end; v++ {
		actions, children := l.choice(v)
		mean := expectation(actions, children, l.worths).observed
		total := 0.0
		for i, c := range children {
			a := &actions[i]
			regret := a.regret + l.worths[c].observed - mean
			a.probability = positivePart(regret)
			a.regret = positive*a.probability + negative*(regret-a.probability)
			total += a.probability
		}
		normalise(actions, total)
		l.worths[v].observed = mean
	}
}

// reweight is multiplicative weights.
func (l *learner) reweight(first, end int) {
	for v := first; v < end; v++ {
		actions, children := l.choice(v)
		mean := expectation(actions, children, l.worths).observed
		l.worths[v].observed = mean
		best := math.Inf(-1)
		for i, c := range children {
			step := l.worths[c].observed - mean
			actions[i].regret += step
			best = max(best, actions[i].regret)
			l.spread[v] = max(l.spread[v], math.Abs(step))
		}
		if l.spread[v] == 0 {
			continue
		}
		rate := math.Sqrt(math.Log(float64(len(actions))) / l.iteration)
		total := 0.0
		for i := range actions {
			actions[i].probability = math.Exp(rate * ((actions[i].regret - best) / l.spread[v]))
			total += actions[i].probability
		}
		normalise(actions, total)
	}
}
