package solver

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/internal/mixture"
	"tmecor/internal/solver/belief"
	"tmecor/seqform"
)

// Start is a strategy that a side is given.
type Start struct {
	Strategy Strategy
	// Proved, unless nil, is already known of it.
	Proved *Guarantee
}

// startBudget is what a start's first bound may take.
const startBudget = second

// resume takes in the given strategies: their plans, and their bounds.
func (s *solver) resume(ctx context.Context) error {
	for side, start := range s.Starts {
		if start != nil {
			s.best[side] = start.Proved
			s.teams[side].givenPlans = samplePlans(s.form.Trees[side], start.Strategy.Strategy())
		}
	}
	for side, start := range s.Starts {
		if start == nil || start.Proved != nil && start.Proved.Proof == nil {
			continue
		}
		settled, err := s.challenge(ctx, game.Side(side), start.Strategy, startBudget)
		if err != nil {
			return err
		}
		if !settled {
			s.unsearched[side] = start.Strategy
			s.startRelaxer(ctx, game.Side(side), startBudget)
		}
	}
	return cmp.Or(s.collect(endless), s.announce())
}

// samplePlans returns pure plans that between them cover most of a strategy. Each
// branch is taken about in proportion to the square root of its probability, which
// reaches the rare ones far sooner than drawing them would.
func samplePlans(tree *seqform.Tree, strategy game.Strategy) (plans [][]seqform.Sequence) {
	if tree.NumPoints() == 0 {
		return nil
	}
	// A plan costs about a pass over the tree, and all of them under a second.
	const mostPlans, mostSequences = 1000, 50_000_000
	type branch struct{ weight, taken float64 }
	branches := map[*big.Rat]*branch{}
	choose := func(weights []*big.Rat) (best int) {
		due := -1.0
		for i, weight := range weights {
			b := branches[weight]
			if b == nil {
				b = &branch{}
				b.weight, _ = weight.Float64()
				branches[weight] = b
			}
			if claim := b.weight / ((b.taken + 1) * (b.taken + 1)); claim > due {
				best, due = i, claim
			}
		}
		branches[weights[best]].taken++
		return best
	}
	actions := make([]int, slices.Max(tree.Order())+1)
	for range min(mostPlans, mostSequences/tree.NumSequences()+1) {
		for _, rule := range mixture.Resolve(strategy, choose) {
			if int(rule.Infoset) < len(actions) {
				actions[rule.Infoset] = rule.Action
			}
		}
		if plan := belief.PlanOf(tree, actions); len(plans) == 0 || !slices.Equal(plan, plans[len(plans)-1]) {
			plans = append(plans, plan)
		}
	}
	return plans
}

// fallback returns a strategy for a side that has none yet: uniform play, or in a
// tree too deep for its probabilities to be short, always the first action.
func fallback(tree *seqform.Tree) (Strategy, error) {
	const mostBits = 512
	u := &uniform{tree: tree, odds: make([]big.Int, tree.NumSequences()), denominator: big.NewInt(1)}
	u.odds[seqform.Empty].SetInt64(1)
	var odds, rest big.Int
	for p := range seqform.Point(tree.NumPoints()) {
		first, end := tree.Sequences(p)
		odds.Mul(&u.odds[tree.Parent(p)], big.NewInt(int64(end-first)))
		for s := first; s < end; s++ {
			u.odds[s].Set(&odds)
		}
		if rest.Rem(u.denominator, &odds).Sign() != 0 {
			u.denominator.Mul(u.denominator, rest.Quo(&odds, rest.GCD(nil, nil, &rest, &odds)))
		}
		if u.denominator.BitLen() > mostBits {
			return pure(tree, belief.PlanOf(tree, make([]int, slices.Max(tree.Order())+1)))
		}
	}
	return u, nil
}

// uniform plays every action alike. A sequence has one chance in its odds.
type uniform struct {
	tree        *seqform.Tree
	odds        []big.Int
	denominator *big.Int
}

func (u *uniform) Weights() seqform.Vector {
	weights := seqform.Vector{Num: make([]big.Int, len(u.odds)), Den: u.denominator}
	for s := range u.odds {
		weights.Num[s].Quo(u.denominator, &u.odds[s])
	}
	return weights
}

func (u *uniform) Strategy() game.Strategy {
	probabilities := map[game.Infoset][]*big.Rat{}
	for p := range seqform.Point(u.tree.NumPoints()) {
		if infoset := u.tree.Infoset(p); probabilities[infoset] == nil {
			first, end := u.tree.Sequences(p)
			probabilities[infoset] = slices.Repeat([]*big.Rat{big.NewRat(1, int64(end-first))}, int(end-first))
		}
	}
	var plan game.Plan
	for _, infoset := range u.tree.Order() {
		plan.Rules = append(plan.Rules, game.Rule{Infoset: infoset, Probabilities: probabilities[infoset]})
	}
	return game.Strategy{Plans: []game.Plan{plan}}
}
