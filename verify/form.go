package verify

import (
	"math/big"
	"slices"

	"tmecor/game"
)

// form is a match in sequence form. It passes through infosets with one action
// and leaves out moves of probability zero.
type form struct {
	match      *game.Match
	trees      [2]*tree
	sequenceAt [2][]sequence
	// pairs lists the pairs of sequences whose leaves have a non-zero total of
	// chance-weighted values, and payoffs lists those totals.
	pairs   [][2]sequence
	payoffs vector
}

func newForm(g *guard, m *game.Match) *form {
	f := &form{match: m}
	for side := range f.trees {
		f.trees[side] = newTree(m.NumInfosets())
		f.sequenceAt[side] = slices.Repeat([]sequence{unreached}, m.NumNodes())
	}
	w := walk{guard: g, form: f, totals: map[[2]sequence]*big.Rat{}, products: map[[2]*big.Rat]*big.Rat{}}
	w.visit(game.Root, [2]sequence{empty, empty}, big.NewRat(1, 1))

	f.pairs = make([][2]sequence, 0, len(w.totals))
	totals := make([]*big.Rat, 0, len(w.totals))
	for pair, total := range w.totals {
		if total.Sign() != 0 {
			f.pairs, totals = append(f.pairs, pair), append(totals, total)
		}
	}
	f.payoffs = newVector(g, totals)
	return f
}

type walk struct {
	*guard
	*form
	totals map[[2]sequence]*big.Rat
	// products saves work, since many nodes share a few numbers.
	products map[[2]*big.Rat]*big.Rat
}

func (w *walk) visit(n game.Node, at [2]sequence, chance *big.Rat) {
	w.spend(1)
	w.sequenceAt[game.Max][n], w.sequenceAt[game.Min][n] = at[game.Max], at[game.Min]
	m := w.match
	children := m.Children(n)
	switch {
	case len(children) == 0:
		w.totals[at] = w.add(w.totals[at], w.product(chance, m.Value(m.Outcome(n))))
	case len(children) == 1:
		w.visit(children[0], at, chance)
	case m.Kind(n) == game.Chance:
		for action, probability := range m.Probabilities(m.Lottery(n)) {
			if probability.Sign() != 0 {
				w.visit(children[action], at, w.product(chance, probability))
			}
		}
	default:
		side := m.Side(m.Infoset(n))
		p := w.trees[side].point(at[side], m.Infoset(n), len(children))
		for action, child := range children {
			at[side] = p.first + sequence(action)
			w.visit(child, at, chance)
		}
	}
}

func (w *walk) product(a, b *big.Rat) *big.Rat {
	key := [2]*big.Rat{a, b}
	product := w.products[key]
	if product == nil {
		product = w.multiply(a, b)
		w.products[key] = product
	}
	return product
}

// needed marks the side's sequences that have a payoff at or below them.
func (f *form) needed(side game.Side) []bool {
	t := f.trees[side]
	needed := make([]bool, len(t.last))
	for _, pair := range f.pairs {
		needed[pair[side]] = true
	}
	for s := len(needed) - 1; s > 0; s-- {
		if needed[s] {
			needed[t.last[s].parent] = true
		}
	}
	return needed
}

// gains returns what the responder gains from playing each of its sequences,
// given the probability of each of its opponent's.
func (f *form) gains(g *guard, responder game.Side, reach []*big.Rat) vector {
	opposing := newVector(g, reach)
	gains := zeroVector(len(f.trees[responder].last), new(big.Int).Mul(opposing.denominator, f.payoffs.denominator))
	var term big.Int
	for i, pair := range f.pairs {
		term.Mul(f.payoffs.numerators[i], opposing.numerators[pair[responder.Opponent()]])
		if responder == game.Min {
			term.Neg(&term)
		}
		gain := gains.numerators[pair[responder]]
		g.spendOn(gain.Add(gain, &term))
	}
	return gains
}
