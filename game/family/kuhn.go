package family

import (
	"fmt"
	"strconv"

	"tmecor/game"
)

// Kuhn returns Kuhn poker.
//
// Each player antes 1 and is dealt one of ranks distinct cards. From player 1
// on, each passes or bets 1. After a bet, every other player in turn folds or
// calls. The highest card still in takes the pot.
//
// Names are OpenSpiel's. An infoset is the player's card, from 0, then a letter
// for each move so far, as in "2pb". Its actions are Pass (check or fold) and
// Bet (bet or call).
func Kuhn(players, ranks int) (*game.Game, error) {
	if err := checkPlayers("Kuhn poker", players); err != nil {
		return nil, err
	}
	if ranks < players {
		return nil, fmt.Errorf("a game of Kuhn poker for %d players needs at least %d cards, not %d", players, players, ranks)
	}
	passOrBet := []string{"Pass", "Bet"}
	rules := poker{
		title:    fmt.Sprintf("Kuhn poker %dK%d", players, ranks),
		players:  players,
		deck:     deck{ranks: ranks, copies: 1},
		maxBets:  1,
		betSizes: []int{1},
		opening:  menu{passOrBet, "pb"},
		closing:  menu{passOrBet, "pb"},
		infosetName: func(card, _ int, rounds [2]string) string {
			return strconv.Itoa(card) + rounds[0]
		},
	}
	return rules.generate()
}
