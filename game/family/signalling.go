package family

import (
	"math/big"

	"tmecor/game"
)

// Signalling returns a small game in which correlation matters.
//
// Chance shows a fair bit to player 1, who says one bit aloud. Player 2 guesses
// chance's bit and, if that guess is right, so does player 3. Players 1 and 2
// share a payoff of 1 if player 2 is right and player 3 is wrong, and of -1
// otherwise. Against player 3 their value is 0; without correlation it is -1/2.
func Signalling() (*game.Game, error) {
	g := newGenerator("Signalling game", 3)
	win, loss := g.outcome([]int{1, 1, -2}, 2), g.outcome([]int{-1, -1, 2}, 2)
	sides := []string{"left", "right"}
	infosets := func(player int, prefix string) (bySide [2]game.Infoset) {
		for side, name := range sides {
			bySide[side] = g.Infoset(game.InfosetInfo{Player: player, Actions: sides, Name: prefix + name})
		}
		return bySide
	}
	sender, receiver, spy := infosets(1, "sender sees "), infosets(2, "receiver hears "), infosets(3, "spy hears ")
	spyResults := [2][2]game.Outcome{{loss, win}, {win, loss}}

	g.Chance(g.Lottery(sides, []*big.Rat{big.NewRat(1, 2), big.NewRat(1, 2)}))
	for bit := range sides {
		g.Move(sender[bit])
		for message := range sides {
			g.Move(receiver[message])
			for guess := range sides {
				if guess != bit {
					g.Leaf(loss)
					continue
				}
				g.Move(spy[message])
				g.Leaf(spyResults[bit][0])
				g.Leaf(spyResults[bit][1])
			}
		}
	}
	return g.Build()
}
