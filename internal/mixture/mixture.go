// Package mixture converts between strategies and weighted lists of pure plans.
package mixture

import (
	"iter"
	"math/big"
	"slices"

	"tmecor/game"
)

// Pure is a pure plan with its probability.
type Pure struct {
	Weight *big.Rat
	Rules  []game.Rule
}

// Strategy returns the strategy that draws one of the plans. Each plan takes the
// first action at those of the required infosets for which it has no rule.
func Strategy(plans []Pure, required []game.Infoset) game.Strategy {
	var strategy game.Strategy
	var draw game.Draw
	for i, plan := range plans {
		ruled := map[game.Infoset]bool{}
		for _, rule := range plan.Rules {
			ruled[rule.Infoset] = true
		}
		rules := slices.Clone(plan.Rules)
		for _, infoset := range required {
			if !ruled[infoset] {
				rules = append(rules, game.Rule{Infoset: infoset})
			}
		}
		strategy.Plans = append(strategy.Plans, game.Plan{Rules: rules})
		draw = append(draw, game.Branch{Weight: plan.Weight, Plan: i})
	}
	strategy.Plans = append(strategy.Plans, game.Plan{Draws: []game.Draw{draw}})
	return strategy
}

// Decompose peels pure plans off a strategy, at most one for each of its
// branches, so that every branch keeps its total probability.
//
// The mixture is equivalent to the strategy if the rules are all pure, every plan
// leads to a rule, and the team is in the same position however it comes to a
// plan. That holds for a team's strategy made from a belief DAG.
func Decompose(strategy game.Strategy) iter.Seq[Pure] {
	return func(yield func(Pure) bool) {
		left := branchMasses(strategy)
		for total := big.NewRat(1, 1); total.Sign() > 0; {
			plan := Pure{Weight: new(big.Rat).Set(total)}
			var used []*big.Rat
			for pending := []int{len(strategy.Plans) - 1}; len(pending) > 0; pending = pending[1:] {
				plan.Rules = append(plan.Rules, strategy.Plans[pending[0]].Rules...)
				for i, masses := range left[pending[0]] {
					heaviest := slices.MaxFunc(masses, (*big.Rat).Cmp)
					if heaviest.Cmp(plan.Weight) < 0 {
						plan.Weight.Set(heaviest)
					}
					used = append(used, heaviest)
					pending = append(pending, strategy.Plans[pending[0]].Draws[i][slices.Index(masses, heaviest)].Plan)
				}
			}
			for _, mass := range append(used, total) {
				mass.Sub(mass, plan.Weight)
			}
			if plan.Weight.Sign() == 0 || !yield(plan) {
				return
			}
		}
	}
}

// branchMasses returns the probability of each branch, by plan and draw.
func branchMasses(strategy game.Strategy) [][][]*big.Rat {
	visits := make([]big.Rat, len(strategy.Plans))
	visits[len(visits)-1].SetInt64(1)
	masses := make([][][]*big.Rat, len(strategy.Plans))
	for p, plan := range slices.Backward(strategy.Plans) {
		masses[p] = make([][]*big.Rat, len(plan.Draws))
		for i, draw := range plan.Draws {
			for _, branch := range draw {
				mass := new(big.Rat).Mul(&visits[p], branch.Weight)
				visits[branch.Plan].Add(&visits[branch.Plan], mass)
				masses[p][i] = append(masses[p][i], mass)
			}
		}
	}
	return masses
}
