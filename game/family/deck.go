package family

import (
	"iter"
	"math/big"
	"strconv"

	"tmecor/game"
)

// deck is what chance deals from. Ranks count from 0.
type deck struct {
	ranks, copies int
	// replaced makes the deck a die: a rank is as likely however often it came.
	replaced bool
	// firstLabel is what the lowest rank is called.
	firstLabel int
}

// left returns how many cards of a rank remain after some were dealt.
func (d deck) left(rank int, dealt []int) int {
	left := d.copies
	for _, card := range dealt {
		if card == rank && !d.replaced {
			left--
		}
	}
	return left
}

// deals yields each player's rank, in lexicographic order, reusing the slice.
func (d deck) deals(players int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		d.extend(make([]int, 0, players), yield)
	}
}

func (d deck) extend(dealt []int, yield func([]int) bool) bool {
	if len(dealt) == cap(dealt) {
		return yield(dealt)
	}
	for rank := range d.ranks {
		if d.left(rank, dealt) > 0 && !d.extend(append(dealt, rank), yield) {
			return false
		}
	}
	return true
}

// lottery declares the draw of a deal.
func (d deck) lottery(b *game.Builder, players int) game.Lottery {
	var labels []string
	var probabilities []*big.Rat
	var label []byte
	byCardsLeft := map[[maxPlayers]int]*big.Rat{}
	for cards := range d.deals(players) {
		var left [maxPlayers]int
		label = label[:0]
		for seat, card := range cards {
			left[seat] = d.left(card, cards[:seat])
			label = strconv.AppendInt(append(label, ' '), int64(card+d.firstLabel), 10)
		}
		if byCardsLeft[left] == nil {
			byCardsLeft[left] = d.probability(left[:players])
		}
		labels = append(labels, string(label[1:]))
		probabilities = append(probabilities, byCardsLeft[left])
	}
	return b.Lottery(labels, probabilities)
}

// probability returns the chance of a deal, given how many cards each draw could hit.
func (d deck) probability(left []int) *big.Rat {
	probability := big.NewRat(1, 1)
	cards := d.ranks * d.copies
	for _, hits := range left {
		probability.Mul(probability, big.NewRat(int64(hits), int64(cards)))
		if !d.replaced {
			cards--
		}
	}
	return probability
}
