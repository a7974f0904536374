package fieldgames

import (
	"math/big"
	"math/rand/v2"

	"tmecor/game"
)

// SpreadPayoffs returns a zero-sum match with the payoffs at each leaf multiplied by a
// power of ten, from 1 to 10^digits, that the seed decides. Floating point then
// cannot see most leaves beside the largest.
func SpreadPayoffs(m *game.Match, digits int, seed uint64) *game.Match {
	random := rand.New(rand.NewPCG(seed, 0))
	return scalePayoffs(m, func() int { return random.IntN(digits + 1) })
}

// VastPayoffs returns a zero-sum match with the payoffs at one leaf in a hundred, which
// the seed decides, multiplied by 10^digits.
func VastPayoffs(m *game.Match, digits int, seed uint64) *game.Match {
	random := rand.New(rand.NewPCG(seed, 0))
	return scalePayoffs(m, func() int {
		if random.IntN(100) > 0 {
			return 0
		}
		return digits
	})
}

// scalePayoffs multiplies each leaf's payoffs by ten to the next exponent.
func scalePayoffs(m *game.Match, exponent func() int) *game.Match {
	b := game.NewBuilder(m.Header())
	for i := range game.Infoset(m.NumInfosets()) {
		b.Infoset(m.Info(i))
	}
	var visit func(n game.Node)
	visit = func(n game.Node) {
		switch {
		case len(m.Children(n)) == 0:
			power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent())), nil)
			var payoffs []*big.Rat
			for _, payoff := range m.Payoffs(m.Outcome(n)) {
				payoffs = append(payoffs, new(big.Rat).Mul(payoff, new(big.Rat).SetInt(power)))
			}
			b.Leaf(b.Outcome(payoffs...))
		case m.Kind(n) == game.Chance:
			b.Chance(b.Lottery(m.Actions(n), m.Probabilities(m.Lottery(n))))
		default:
			b.Move(m.Infoset(n))
		}
		for _, child := range m.Children(n) {
			visit(child)
		}
	}
	visit(game.Root)
	return seat(b, m.Teams())
}
