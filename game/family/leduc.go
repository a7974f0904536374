package family

import (
	"fmt"
	"strconv"
	"strings"

	"tmecor/game"
)

// maxLeducBets is twenty times the most in the literature, and keeps the names
// of infosets, which spell out the betting, short.
const maxLeducBets = 100

// Leduc returns Leduc poker.
//
// The deck has suits cards of each of ranks ranks; suits are never told apart.
// Each player antes 1 and is dealt a card. There are two betting rounds, with
// bets of 2 and then 4, and one board card is dealt between them. In a round the
// lowest-numbered player still in acts first. With nothing to call, a player
// checks or bets; facing a bet, a player folds, calls, or raises while the round
// has had fewer than bets bets. A lone survivor takes the pot at once. Otherwise
// a pair with the board beats any unpaired card, the higher card beats the
// lower, and ties split the pot.
//
// An infoset is named as in "card 2 kbcf board 1 k": ranks count from 1, and the
// letters stand for check (k), bet, fold, call and raise.
func Leduc(players, bets, ranks, suits int) (*game.Game, error) {
	if err := checkPlayers("Leduc poker", players); err != nil {
		return nil, err
	}
	switch {
	case bets < 1 || bets > maxLeducBets:
		return nil, fmt.Errorf("a game of Leduc poker needs between 1 and %d bets a round, not %d", maxLeducBets, bets)
	case ranks < 1 || suits < 1:
		return nil, fmt.Errorf("a game of Leduc poker needs at least 1 rank and 1 suit, not %d and %d", ranks, suits)
	case ranks <= players/suits:
		return nil, fmt.Errorf("a game of Leduc poker for %d players needs at least %d cards, but %d ranks of %d make %d",
			players, players+1, ranks, suits, ranks*suits)
	case suits > game.MaxNodes:
		return nil, fmt.Errorf("%d suits are over the limit of %d", suits, game.MaxNodes)
	}
	rules := poker{
		title:       "Leduc poker " + leducName(players, bets, ranks, suits),
		players:     players,
		deck:        deck{ranks: ranks, copies: suits, firstLabel: 1},
		maxBets:     bets,
		betSizes:    []int{2, 4},
		opening:     menu{[]string{"Check", "Bet"}, "kb"},
		raising:     menu{[]string{"Fold", "Call", "Raise"}, "fcr"},
		closing:     menu{[]string{"Fold", "Call"}, "fc"},
		infosetName: leducInfosetName,
	}
	return rules.generate()
}

func leducName(players, bets, ranks, suits int) string {
	if max(bets, ranks, suits) > 9 {
		return fmt.Sprintf("%dL%d-%d-%d", players, bets, ranks, suits)
	}
	return fmt.Sprintf("%dL%d%d%d", players, bets, ranks, suits)
}

func leducInfosetName(card, board int, rounds [2]string) string {
	if board == noBoard {
		return strings.TrimSpace("card " + strconv.Itoa(card+1) + " " + rounds[0])
	}
	return strings.TrimSpace("card " + strconv.Itoa(card+1) + " " + rounds[0] +
		" board " + strconv.Itoa(board+1) + " " + rounds[1])
}
