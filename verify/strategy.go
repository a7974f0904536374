package verify

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"tmecor/game"
)

// realisation finds the probability with which a strategy plays each sequence.
type realisation struct {
	*guard
	match *game.Match
	side  game.Side
	tree  *tree
	plans []game.Plan
	// covered[p][k] is the scope of plan p's rules and of its first k draws.
	covered   [][]*scope
	scopeBits int

	needed []bool
	// arrivals[p] lists the probabilities that plan p is drawn and is left to
	// decide at a point.
	arrivals [][]arrival
	reach    []*big.Rat
}

type arrival struct {
	point *point
	mass  *big.Rat
}

// realise refuses anything but a strategy of the side. It returns the
// probability of each sequence, or nil where no payoff depends on it.
func realise(g *guard, f *form, side game.Side, strategy game.Strategy) []*big.Rat {
	r := &realisation{
		guard: g, match: f.match, side: side, tree: f.trees[side], plans: strategy.Plans,
		scopeBits: bits.Len(uint(f.match.NumInfosets())), needed: f.needed(side),
	}
	if len(r.plans) == 0 {
		r.plans = []game.Plan{{}}
	}
	for index := range r.plans {
		r.covered = append(r.covered, r.checkPlan(index))
	}

	r.reach = make([]*big.Rat, len(r.needed))
	never := new(big.Rat)
	for s, needed := range r.needed {
		if needed {
			r.reach[s] = never
		}
	}
	r.arrivals = make([][]arrival, len(r.plans))
	r.arrivals[len(r.plans)-1] = r.play(empty, big.NewRat(1, 1), nil)
	for index := len(r.plans) - 1; index >= 0; index-- {
		r.resolve(index)
	}
	return r.reach
}

// checkPlan refuses a malformed plan, and returns its entry in covered.
func (r *realisation) checkPlan(index int) []*scope {
	var all *scope
	var overlap bool
	for _, rule := range r.plans[index].Rules {
		r.checkRule(index, rule)
		if all, overlap = union(r.guard, all, singleton(rule.Infoset, r.scopeBits)); overlap {
			refuse("plan %d has two rules for %s", index+1, describe(r.match, rule.Infoset))
		}
	}
	covered := []*scope{all}
	for number, draw := range r.plans[index].Draws {
		if all, overlap = union(r.guard, all, r.checkDraw(index, draw)); overlap {
			refuse("draw %d of plan %d covers an infoset that the plan's rules or earlier draws cover too", number+1, index+1)
		}
		covered = append(covered, all)
	}
	return covered
}

func (r *realisation) checkRule(index int, rule game.Rule) {
	if rule.Probabilities == nil {
		checkMove(r.match, r.side, Move{rule.Infoset, rule.Action}, "plan", index)
		return
	}
	checkMove(r.match, r.side, Move{Infoset: rule.Infoset}, "plan", index)
	if actions := r.match.NumActions(rule.Infoset); len(rule.Probabilities) != actions {
		refuse("plan %d gives %d probabilities for the %d actions of %s",
			index+1, len(rule.Probabilities), actions, describe(r.match, rule.Infoset))
	}
	r.checkDistribution(index, rule.Probabilities)
}

// checkDraw refuses a malformed draw, and returns its scope.
func (r *realisation) checkDraw(index int, draw game.Draw) (all *scope) {
	var weights []*big.Rat
	for _, branch := range draw {
		if branch.Plan < 0 || branch.Plan >= index {
			refuse("plan %d draws plan %d, which is not an earlier plan", index+1, branch.Plan+1)
		}
		covered := r.covered[branch.Plan]
		all, _ = union(r.guard, all, covered[len(covered)-1])
		weights = append(weights, branch.Weight)
	}
	r.checkDistribution(index, weights)
	return all
}

func (r *realisation) checkDistribution(index int, weights []*big.Rat) {
	total := new(big.Rat)
	for _, weight := range weights {
		if weight == nil || weight.Sign() < 0 {
			refuse("plan %d has a negative or missing weight", index+1)
		}
		total = r.add(total, weight)
	}
	if !isOne(total) {
		refuse("plan %d has weights that sum to %s, not 1", index+1, total.RatString())
	}
}

// checkMove refuses a move that is not the side's to make. It stands in the
// item of the file with the given index.
func checkMove(m *game.Match, side game.Side, move Move, item string, index int) {
	switch {
	case move.Infoset < 0 || int(move.Infoset) >= m.NumInfosets():
		refuse("%s %d names infoset %d, and the game has %d", item, index+1, move.Infoset+1, m.NumInfosets())
	case m.Side(move.Infoset) != side:
		refuse("%s %d names %s, which is not the %s team's", item, index+1, describe(m, move.Infoset), side)
	case move.Action < 0 || move.Action >= m.NumActions(move.Infoset):
		refuse("%s %d names action %d of %s, which has %d",
			item, index+1, move.Action+1, describe(m, move.Infoset), m.NumActions(move.Infoset))
	}
}

func describe(m *game.Match, infoset game.Infoset) string {
	return fmt.Sprintf("infoset %d (%s)", infoset+1, m.DescribeInfoset(infoset))
}

// play adds mass to a sequence, and appends the points at which it arrives next.
func (r *realisation) play(s sequence, mass *big.Rat, pending []arrival) []arrival {
	if !r.needed[s] || mass.Sign() == 0 {
		return pending
	}
	r.reach[s] = r.add(r.reach[s], mass)
	for _, p := range r.tree.next[s] {
		if slices.Contains(r.needed[p.first:p.end], true) {
			pending = append(pending, arrival{p, mass})
		}
		r.spend(int(p.end - p.first))
	}
	return pending
}

// resolve applies a plan's rules as far as they go, and hands on what is left.
func (r *realisation) resolve(index int) {
	rules := map[game.Infoset]game.Rule{}
	for _, rule := range r.plans[index].Rules {
		rules[rule.Infoset] = rule
	}
	pending := r.merge(r.arrivals[index])
	r.arrivals[index] = nil
	var left []arrival
	for len(pending) > 0 {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		rule, ruled := rules[at.point.infoset]
		if !ruled {
			left = append(left, at)
		} else if rule.Probabilities == nil {
			pending = r.play(at.point.first+sequence(rule.Action), at.mass, pending)
		}
		for action, probability := range rule.Probabilities {
			pending = r.play(at.point.first+sequence(action), r.multiply(at.mass, probability), pending)
		}
	}
	for _, at := range r.merge(left) {
		r.handOn(index, at)
	}
}

// merge adds up the arrivals at each point.
func (r *realisation) merge(arrivals []arrival) []arrival {
	slices.SortFunc(arrivals, func(a, b arrival) int { return int(a.point.first - b.point.first) })
	merged := arrivals[:0]
	for _, at := range arrivals {
		if last := len(merged) - 1; last >= 0 && merged[last].point == at.point {
			merged[last].mass = r.add(merged[last].mass, at.mass)
		} else {
			merged = append(merged, at)
		}
	}
	return merged
}

// handOn passes an arrival to the plans of the one draw that covers its infoset.
func (r *realisation) handOn(index int, at arrival) {
	draws, covered := r.plans[index].Draws, r.covered[index]
	k := sort.Search(len(draws), func(k int) bool { return covered[k+1].holds(at.point.infoset, r.scopeBits) })
	if k == len(draws) {
		refuse("plan %d reaches %s and has no rule for it", index+1, describe(r.match, at.point.infoset))
	}
	r.spend(len(draws[k]))
	for _, branch := range draws[k] {
		if branch.Weight.Sign() != 0 {
			r.arrivals[branch.Plan] = append(r.arrivals[branch.Plan], arrival{at.point, r.multiply(at.mass, branch.Weight)})
		}
	}
}
