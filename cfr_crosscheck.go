package tmecor

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/seqform"
)

const (
	// crossCheckShrink is relative to the first iteration's gap, so the check is
	// as sharp for payoffs of any size.
	crossCheckShrink = 1e-4
	// crossCheckIterations ends a slow run; its bounds hold all the same.
	crossCheckIterations = 10_000
)

// CrossCheck tests a claimed value with no linear program. It runs CFR until the
// gap has shrunk ten-thousandfold, and returns what the average strategies
// guarantee, exactly. If these bounds do not enclose value, it returns them with
// an error that wraps [ErrCheckFailed].
func CrossCheck(ctx context.Context, match *game.Match, value *big.Rat, options CheckOptions) (lower, upper *big.Rat, err error) {
	a, err := newArena(ctx, match, [2]bool{}, options)
	if err != nil {
		return nil, nil, err
	}
	run := cfrRun{algorithm: cfr.PredictivePlus, iterations: crossCheckIterations, unit: 1, start: time.Now()}
	run.converged = func(trace []Checkpoint) bool { return trace[len(trace)-1].Gap() <= crossCheckShrink*trace[0].Gap() }
	estimate, err := run.on(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	var weights [2]*seqform.Vector
	for side, dag := range a.dags {
		flow, err := dag.Round(estimate.flows[side])
		if err != nil {
			return nil, nil, err
		}
		weights[side] = new(flow.Weights())
	}
	score := a.score(weights)
	for _, side := range []game.Side{game.Max, game.Min} {
		if shortfall := score.Shortfall(side, value); shortfall.Sign() < 0 {
			err = fmt.Errorf("%w: CFR's bounds %s and %s do not enclose %s: the %s team beats it by %s", ErrCheckFailed,
				brief(score.Lower), brief(score.Upper), brief(value), side, brief(shortfall.Neg(shortfall)))
		}
	}
	return score.Lower, score.Upper, err
}
