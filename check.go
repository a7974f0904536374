package tmecor

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"golang.org/x/sync/errgroup"

	"tmecor/game"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// CheckOptions control Check and CrossCheck. The zero value is a good choice.
type CheckOptions struct {
	// MaxMemory and Progress are as in [Options].
	MaxMemory int64
	Progress  func(Progress)
}

// Score is what strategies guarantee against best responses, exactly. Each number
// is a payoff to the maximisers.
type Score struct {
	// Lower is the least that Max's strategy earns, and Upper the most that Min's
	// concedes. Either is nil if that side gave no strategy.
	Lower, Upper *big.Rat
	// Payoff is what the two strategies yield against each other, or nil.
	Payoff *big.Rat

	match      *game.Match
	strategies Strategies
	responses  [2]*tbdag.Support
}

// Gap returns Upper minus Lower, or nil without both. With two players it is
// OpenSpiel's NashConv, and twice its exploitability.
func (s *Score) Gap() *big.Rat {
	if s.Lower == nil || s.Upper == nil {
		return nil
	}
	return new(big.Rat).Sub(s.Upper, s.Lower)
}

// Shortfall returns how much worse than value a side's guarantee is for that
// side, or nil if it gave no strategy.
func (s *Score) Shortfall(side game.Side, value *big.Rat) *big.Rat {
	switch {
	case s.bound(side) == nil:
		return nil
	case side == game.Max:
		return new(big.Rat).Sub(value, s.Lower)
	default:
		return new(big.Rat).Sub(s.Upper, value)
	}
}

func (s *Score) bound(side game.Side) *big.Rat { return [2]*big.Rat{s.Lower, s.Upper}[side] }

// Certificate returns the strategies with their guarantees, for [verify.Check].
func (s *Score) Certificate() *verify.Certificate {
	certificate := s.strategies.certificate(s.match)
	for side, claim := range certificate.Claims {
		if claim != nil {
			claim.Bound = s.bound(game.Side(side))
		}
	}
	return certificate
}

// BestResponses returns each side's pure best response to the other's strategy.
func (s *Score) BestResponses() (Strategies, error) {
	var responses Strategies
	for side, support := range s.responses {
		if support == nil {
			continue
		}
		flow, err := support.Flow()
		if err != nil {
			return Strategies{}, err
		}
		responses[side] = new(flow.Strategy())
	}
	return responses, nil
}

// Check scores each side's strategy against a best response in which the other
// team coordinates fully. The error wraps [verify.ErrRefused] for something that
// is not a strategy, and [ErrTooLarge] if a responder's DAG does not fit in memory.
func Check(ctx context.Context, match *game.Match, strategies Strategies, options CheckOptions) (*Score, error) {
	if strategies == (Strategies{}) {
		return nil, errors.New("there is no strategy to check")
	}
	reaches, err := realise(ctx, match, strategies)
	if err != nil {
		return nil, err
	}
	skip := [2]bool{game.Max: strategies[game.Min] == nil, game.Min: strategies[game.Max] == nil}
	a, err := newArena(ctx, match, skip, options)
	if err != nil {
		return nil, err
	}
	var weights [2]*seqform.Vector
	for side, reach := range reaches {
		if reach == nil {
			continue
		}
		if weights[side], err = sequenceWeights(a.form.Trees[side], reach); err != nil {
			return nil, err
		}
	}
	score := a.score(weights)
	score.strategies = strategies
	return score, nil
}

// reachOf gives the probability that a side's own moves allow a node.
type reachOf = func(game.Node) *big.Rat

// realise has the checker validate the strategies.
func realise(ctx context.Context, match *game.Match, strategies Strategies) ([2]reachOf, error) {
	var reaches [2]reachOf
	var both errgroup.Group
	for side, strategy := range strategies {
		if strategy != nil {
			both.Go(func() (err error) {
				reaches[side], err = verify.Reach(ctx, match, game.Side(side), *strategy)
				return err
			})
		}
	}
	err := both.Wait()
	return reaches, err
}

func sequenceWeights(tree *seqform.Tree, reach reachOf) (*seqform.Vector, error) {
	weights := make([]*big.Rat, tree.NumSequences())
	for s := range seqform.Sequence(len(weights)) {
		if !tree.Paid(s) {
			continue
		}
		if weights[s] = reach(tree.Node(s)); weights[s] == nil {
			return nil, fmt.Errorf("internal error: solver and checker disagree on whether node %d matters", tree.Node(s)+1)
		}
	}
	return new(seqform.NewVector(weights)), nil
}
