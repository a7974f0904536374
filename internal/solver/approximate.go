package solver

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"tmecor/game"
	"tmecor/seqform"
)

// CFROptions say when Approximate stops, besides at the Gap of its [Options].
type CFROptions struct {
	// RelativeGap, unless 0, is a share of uniform play's gap.
	RelativeGap float64
	// Steps, unless 0, limits the iterations.
	Steps int
	// Epoch, if set, is told the bounds after each run of steps.
	Epoch func(steps int, lower, upper float64)
}

// Approximate runs only CFR on the partial DAGs, with no linear program. It proves
// what its best strategies secure, also when it returns an error.
func Approximate(ctx context.Context, form *seqform.Form, options Options, limits CFROptions) (*Result, error) {
	s := newSolver(form, options)
	defer s.close()
	return s.finish(ctx, s.runCFR(ctx, limits))
}

func (s *solver) runCFR(ctx context.Context, limits CFROptions) error {
	c, err := newSeeder(ctx, s)
	if err != nil {
		return err
	}
	if limits.RelativeGap > 0 {
		s.Gap = s.payoff(limits.RelativeGap * max(c.firstGap, 0))
	}
	if limits.Steps == 0 {
		limits.Steps = math.MaxInt
	}
	for c.cfr.Steps < limits.Steps && c.gap > floatNoise || c.cfr.Steps == 0 {
		if err := c.epoch(ctx, limits.Steps-c.cfr.Steps); err != nil {
			return err
		}
		err := s.checkpoint(ctx)
		if limits.Epoch != nil {
			lower, upper := s.approximate()
			limits.Epoch(c.cfr.Steps, lower, upper)
		}
		if err != nil {
			return err
		}
	}
	// With a gap to aim at, the search gets its chance at the last strategies.
	s.Gap = cmp.Or(s.Gap, new(big.Rat))
	if err := s.collect(endless); err != nil {
		return err
	}
	for side := range game.Side(len(s.teams)) {
		s.drafts[side] = cmp.Or(s.drafts[side], &draft{Play: c.plays[side]})
		if err := s.proveDrafts(ctx, side, max(s.spent, second)); err != nil {
			return err
		}
	}
	return s.collect(endless)
}

// payoff converts a scaled utility, which may stand for a payoff beyond the range of a float64.
func (s *solver) payoff(utility float64) *big.Rat {
	unit := new(big.Int).Lsh(big.NewInt(1), uint(s.form.Payoffs[game.Max].Shift()))
	payoff := new(big.Rat).SetFrac(unit, s.form.Denominator)
	return payoff.Mul(payoff, new(big.Rat).SetFloat64(utility))
}
