package reductions

import (
	"context"
	"fmt"
	"math/big"
)

// maxRounds keeps the value, which gains 1.2 digits a round, within game.MaxDigits.
const maxRounds = 50_000

// RepeatedSignalling returns the game whose belief DAG grows in proportion to
// the rounds, while its belief game grows exponentially.
//
// In a round, chance shows a fair bit to the sender, who says one bit aloud. The
// receiver guesses chance's bit and, if right, so does the spy. Sender and
// receiver get 1 if the receiver is right and the spy wrong, and else -1. In
// every round but the last, the leftmost leaf is the start of the next round.
//
// If that leaf is worth v, a round is worth (v-1)/4, so the value is
// (4^(1-rounds) - 1)/3.
func RepeatedSignalling(ctx context.Context, rounds int) (*Instance, error) {
	if rounds < 1 || rounds > maxRounds {
		return nil, fmt.Errorf("the signalling game takes from 1 to %d rounds, not %d", maxRounds, rounds)
	}
	p := blueprint{
		title: fmt.Sprintf("repeated signalling with %d rounds", rounds),
		teams: [2][]string{{"Sender", "Receiver"}, {"Spy"}},
		tree:  func(b *builder) { signallingTree(b, rounds) },
	}
	p.Meaning = "the value is (4^(1 - rounds) - 1)/3"
	value := new(big.Rat).Inv(powerOfTwo(2 * (rounds - 1)))
	value.Sub(value, ratio(1, 1))
	p.Expected = exactly(value.Quo(value, ratio(3, 1)), "", byClosedForm)
	return p.build(ctx)
}

func signallingTree(b *builder, rounds int) {
	bits, spyGuesses := []string{"0", "1"}, []string{"1", "0"}
	coin, win, loss := b.uniform(bits), b.pay(ratio(1, 1)), b.pay(ratio(-1, 1))
	name := func(view int) string { return fmt.Sprintf("round %d, bit %d", view/2, view%2) }
	sender, receiver, spy := newSeat(1, name), newSeat(2, name), newSeat(3, name)
	var play func(round int)
	play = func(round int) {
		b.Chance(coin)
		for bit := range bits {
			sender.move(b, 2*round+bit, bits)
			for message := range bits {
				receiver.move(b, 2*round+message, bits)
				if bit == 1 {
					b.Leaf(loss) // The receiver guesses 0.
					spy.move(b, 2*round+message, spyGuesses)
					b.Leaf(loss)
					b.Leaf(win)
					continue
				}
				spy.move(b, 2*round+message, spyGuesses)
				if message == 0 && round < rounds {
					play(round + 1)
				} else {
					b.Leaf(win)
				}
				b.Leaf(loss)
				b.Leaf(loss) // The receiver guesses 1.
			}
		}
	}
	play(1)
}
