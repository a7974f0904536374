package game

import "math/big"

// Strategy is a team's correlated strategy: a graph of plans that share
// sub-plans. A plan refers only to earlier plans, and the last is the root.
//
// Before the game, the team resolves the root: it takes the plan's rules, makes
// each of the plan's draws independently, and resolves the plans drawn. No
// infoset can get two rules, because a plan's own rules and its several draws
// must cover disjoint sets of infosets. Along any play, the rule for a later
// infoset stands in the same plan as the rule for an earlier one, or below it.
//
// An infoset needs no rule if it has one action, if the plan never reaches it,
// or if no payoff depends on it. A behavioural strategy is a single plan with
// only rules; a list of pure plans is a root with one draw.
type Strategy struct {
	Plans []Plan
}

// Plan is one node of a Strategy.
type Plan struct {
	Rules []Rule
	Draws []Draw
}

// Rule says what to play at an infoset.
type Rule struct {
	Infoset Infoset
	// Action is played for certain when Probabilities is nil.
	Action int
	// Probabilities has one entry for each action, drawn independently of all else.
	Probabilities []*big.Rat
}

// Draw picks one of several plans. Its weights sum to 1.
type Draw []Branch

// Branch is one result of a Draw.
type Branch struct {
	Weight *big.Rat
	// Plan is an index into the strategy's Plans.
	Plan int
}
