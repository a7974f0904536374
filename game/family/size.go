package family

import (
	"fmt"

	"tmecor/game"
)

// maxPlayers is where every family passes game.MaxNodes, since each player at
// least doubles the tree.
const maxPlayers = 25

func checkPlayers(family string, players int) error {
	switch {
	case players < 2:
		return fmt.Errorf("a game of %s needs at least 2 players, not %d", family, players)
	case players > maxPlayers:
		return fmt.Errorf("a game of %s for %d players has more than the limit of %d nodes", family, players, game.MaxNodes)
	}
	return nil
}

// checkSize takes the count as a float, which is exact at any size that passes
// and cannot wrap round at those that do not.
func checkSize(title string, nodes float64) error {
	if nodes <= game.MaxNodes {
		return nil
	}
	return fmt.Errorf("%s has more than the limit of %d nodes", title, game.MaxNodes)
}

// countDeals returns how many sequences of ranks a number of cards can show.
func (d deck) countDeals(cards int) float64 {
	// groupings[n] counts the ways to split n cards into groups of equal rank,
	// for the number of groups reached so far.
	groupings := make([]float64, cards+1)
	groupings[0] = 1
	deals, rankings := 0.0, 1.0
	for groups := range min(cards, d.ranks) {
		next := make([]float64, cards+1)
		for n := 1; n <= cards; n++ {
			// The last card's group takes size-1 of the other cards.
			companions := 1.0
			for size := 1; size <= min(n, d.copies); size++ {
				next[n] += companions * groupings[n-size]
				companions = companions * float64(n-size) / float64(size)
			}
		}
		groupings = next
		rankings *= float64(d.ranks - groups)
		if groupings[cards] > 0 {
			deals += rankings * groupings[cards]
		}
	}
	return deals
}

func (p *poker) countNodes() float64 {
	deals := p.deck.countDeals(p.players)
	oneRound := p.countRound(func(int) float64 { return 1 })
	if len(p.betSizes) == 1 {
		return 1 + deals*oneRound(p.players)
	}
	endings := p.countRound(func(in int) float64 { return 1 + oneRound(in) })
	secondRounds := endings(p.players) - oneRound(p.players)
	return 1 + deals*oneRound(p.players) + p.deck.countDeals(p.players+1)*secondRounds
}

// countRound returns the number of nodes in a betting round, as a function of
// the players in it. A round that ends with several still in counts as after(in).
func (p *poker) countRound(after func(in int) float64) func(in int) float64 {
	known := map[[3]int]float64{}
	var count func(in, waiting, bets int) float64
	count = func(in, waiting, bets int) float64 {
		if in == 1 {
			return 1
		}
		if waiting == 0 {
			return after(in)
		}
		state := [3]int{in, waiting, bets}
		if nodes, ok := known[state]; ok {
			return nodes
		}
		nodes := 1 + count(in, waiting-1, bets)
		if bets > 0 {
			nodes += count(in-1, waiting-1, bets)
		}
		if bets < p.maxBets {
			nodes += count(in, in-1, bets+1)
		}
		known[state] = nodes
		return nodes
	}
	return func(in int) float64 { return count(in, in, 0) }
}
