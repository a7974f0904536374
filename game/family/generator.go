package family

import (
	"math/big"
	"slices"
	"strconv"

	"tmecor/game"
)

// generator is a builder that declares each list of payoffs once.
type generator struct {
	*game.Builder
	outcomes map[string]game.Outcome
}

func newGenerator(title string, players int) *generator {
	header := game.Header{Title: title}
	for player := 1; player <= players; player++ {
		header.Players = append(header.Players, "Player "+strconv.Itoa(player))
	}
	return &generator{game.NewBuilder(header), map[string]game.Outcome{}}
}

// outcome is too slow to call for every leaf: callers keep what it returns.
func (g *generator) outcome(numerators []int, denominator int) game.Outcome {
	key := ""
	payoffs := make([]*big.Rat, len(numerators))
	for seat, numerator := range numerators {
		payoffs[seat] = big.NewRat(int64(numerator), int64(denominator))
		key += payoffs[seat].RatString() + " "
	}
	outcome, ok := g.outcomes[key]
	if !ok {
		outcome = g.Outcome(payoffs...)
		g.outcomes[key] = outcome
	}
	return outcome
}

const undeclared game.Infoset = -1

// lazyInfosets holds a public node's infosets, one for each private view.
type lazyInfosets []game.Infoset

func (l *lazyInfosets) at(view, views int) *game.Infoset {
	if *l == nil {
		*l = slices.Repeat([]game.Infoset{undeclared}, views)
	}
	return &(*l)[view]
}
