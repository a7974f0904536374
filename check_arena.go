package tmecor

import (
	"cmp"
	"context"
	"math/big"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// arena is a match made ready for best responses and for CFR.
type arena struct {
	match *game.Match
	form  *seqform.Form
	dags  [2]*tbdag.DAG
	clock *stageClock
}

func newArena(ctx context.Context, match *game.Match, skip [2]bool, options CheckOptions) (*arena, error) {
	clock := newStageClock(options.Progress)
	clock.reportSize(stageSequences, 0)
	form, err := seqform.New(ctx, match)
	if err != nil {
		return nil, err
	}
	dags, errs := tbdag.Build(ctx, form, tbdag.Options{
		Skip:     skip,
		MaxBytes: options.MaxMemory,
		Progress: func(edges int) { clock.reportSize(stageDAG, edges) },
	})
	return &arena{match, form, dags, clock}, cmp.Or(errs[:]...)
}

// score responds to each side's sequence weights, unless they are nil.
func (a *arena) score(weights [2]*seqform.Vector) *Score {
	pool := parallel.NewPool()
	defer pool.Close()
	s := &Score{match: a.match}
	var bounds [2]*big.Rat
	for side, played := range weights {
		if played == nil {
			continue
		}
		responder := game.Side(side).Opponent()
		utility := a.form.Payoffs[responder].ExactUtilities(*played)
		response := a.dags[responder].Respond(pool, utility.Num)
		bounds[side], s.responses[responder] = a.form.Value(responder, response.Utility, utility.Den), response.Play
		if own := weights[responder]; own != nil && s.Payoff == nil {
			s.Payoff = a.form.Value(responder, dot(own.Num, utility.Num), new(big.Int).Mul(own.Den, utility.Den))
		}
	}
	s.Lower, s.Upper = bounds[game.Max], bounds[game.Min]
	return s
}

func dot(x, y []big.Int) *big.Int {
	var sum, product big.Int
	for i := range x {
		sum.Add(&sum, product.Mul(&x[i], &y[i]))
	}
	return &sum
}
