package reductions

import (
	"context"
	"fmt"
	"strconv"

	"tmecor/game"
)

// Observations returns the game, with the paper's parameter C, whose belief DAG
// has O(C²) edges when built on observations and at least 2^(C/2) when built on
// public states.
//
// Chance picks a case c from 1 to C. For t from 1 to C-2, if c is t or t+2, gate
// t lets one of those two through without knowing which it is; the other ends
// the game. Then player 1, who knows c, says c or c+1, and player 2 hears only
// that and picks one of two options. All are one team.
//
// The paper leaves the payoffs open. Here player 2 guesses c, for 1 if right and
// -1 if wrong, and a closed gate pays 0. The value is the largest share of cases
// that can get through: every second odd one and every second even one.
func Observations(ctx context.Context, cases int) (*Instance, error) {
	if cases < 2 {
		return nil, fmt.Errorf("the observations game needs at least 2 cases, not %d", cases)
	}
	title := fmt.Sprintf("observations against public states with %d cases", cases)
	if err := checkSize(title, observationsNodes(float64(cases))); err != nil {
		return nil, err
	}
	p := blueprint{
		title: title,
		teams: [2][]string{append([]string{"Speaker", "Listener"}, numbered("Gate ", cases-2)...), idleOpponent},
		tree:  func(b *builder) { observationsTree(b, cases) },
	}
	p.Meaning = "the value is the largest share of the cases that the gates can let through"
	odd, even := (cases+1)/2, cases/2
	p.Expected = exactly(ratio((odd+1)/2+(even+1)/2, cases), "", byClosedForm)
	return p.build(ctx)
}

func observationsNodes(cases float64) float64 { return 1 + cases*(cases+5) + 2*(cases-2) }

func observationsTree(b *builder, cases int) {
	stopped, right, wrong := b.pay(ratio(0, 1)), b.pay(ratio(1, 1)), b.pay(ratio(-1, 1))
	wait := b.uniform([]string{"wait"})
	pair := func(first, second int) []string { return []string{strconv.Itoa(first), strconv.Itoa(second)} }
	gate := memo(func(t int) game.Infoset {
		return b.Infoset(game.InfosetInfo{Player: t + 2, Actions: pair(t, t+2), Name: "gate " + strconv.Itoa(t)})
	})
	speaker, listener := newSeat(1, prefixed("case ")), newSeat(2, prefixed("hears "))
	b.Chance(b.uniform(numbered("", cases)))
	for c := 1; c <= cases; c++ {
		for t := 1; t <= cases-2; t++ {
			switch c {
			case t:
				b.Move(gate(t))
			case t + 2:
				b.Move(gate(t))
				b.Leaf(stopped)
			default:
				b.Chance(wait)
			}
		}
		speaker.move(b, c, pair(c, c+1))
		listener.move(b, c, pair(c-1, c))
		b.Leaf(wrong)
		b.Leaf(right)
		listener.move(b, c+1, pair(c, c+1))
		b.Leaf(right)
		b.Leaf(wrong)
		if c <= cases-2 {
			b.Leaf(stopped) // Gate c's second action.
		}
	}
}
