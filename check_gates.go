package tmecor

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"tmecor/game"
)

// ErrCheckFailed is wrapped by the error for strategies or a value that fail a requirement.
var ErrCheckFailed = errors.New("check failed")

// RequireGap fails unless the gap is at most limit. The error shares the gap out
// between the sides: by their distances from value, or if that is nil by what a
// best response gains against each.
func (s *Score) RequireGap(limit, value *big.Rat) error {
	gap := s.Gap()
	if gap == nil {
		return errors.New("a gap needs both sides' strategies; hold one side to a value and a tolerance instead")
	}
	if gap.Cmp(limit) <= 0 {
		return nil
	}
	wording := "the %s team falls short of the value by %s"
	if value == nil {
		value, wording = s.Payoff, "the %s team loses %s when its opponent switches to a best response"
	}
	worse := game.Max
	if s.Shortfall(game.Min, value).Cmp(s.Shortfall(game.Max, value)) > 0 {
		worse = game.Min
	}
	blame := func(side game.Side) string { return fmt.Sprintf(wording, side, brief(s.Shortfall(side, value))) }
	return fmt.Errorf("%w: the gap %s is over the limit %s by %s: %s; %s", ErrCheckFailed,
		brief(gap), brief(limit), brief(new(big.Rat).Sub(gap, limit)), blame(worse), blame(worse.Opponent()))
}

// RequireValue fails unless each side that gave a strategy guarantees value to
// within tolerance.
func (s *Score) RequireValue(value, tolerance *big.Rat) error {
	var faults []string
	for _, side := range []game.Side{game.Max, game.Min} {
		shortfall := s.Shortfall(side, value)
		if shortfall == nil || new(big.Rat).Abs(shortfall).Cmp(tolerance) <= 0 {
			continue
		}
		fault := fmt.Sprintf("the %s team slipped: its guarantee %s falls short of %s by %s, and the tolerance is %s",
			side, brief(s.bound(side)), brief(value), brief(shortfall), brief(tolerance))
		if shortfall.Sign() < 0 {
			fault = fmt.Sprintf("the %s team's guarantee %s beats %s by %s, so that is not the game's value",
				side, brief(s.bound(side)), brief(value), brief(shortfall.Neg(shortfall)))
		}
		faults = append(faults, fault)
	}
	if faults == nil {
		return nil
	}
	return fmt.Errorf("%w: %s", ErrCheckFailed, strings.Join(faults, "; "))
}

// brief shows a number of any size to six significant digits.
func brief(x *big.Rat) string { return new(big.Float).SetPrec(64).SetRat(x).Text('g', 6) }
