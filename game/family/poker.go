package family

import (
	"math/big"
	"strconv"

	"tmecor/game"
)

const (
	ante    = 1
	noBoard = -1
)

// poker holds the rules of a game of one round, or of two with a board card.
type poker struct {
	title    string
	players  int
	deck     deck
	maxBets  int
	betSizes []int
	// The choices with nothing to call, facing a bet, and facing the last bet.
	opening, raising, closing menu
	infosetName               func(card, board int, rounds [2]string) string
}

func (p *poker) generate() (*game.Game, error) {
	nodes := p.countNodes()
	if err := checkSize(p.title, nodes); err != nil {
		return nil, err
	}
	h := hand{poker: p, generator: newGenerator(p.title, p.players), boards: map[string]boardDraw{}}
	h.Grow(int(nodes))
	root := p.bettingTree()
	h.Chance(p.deck.lottery(h.Builder, p.players))
	for cards := range p.deck.deals(p.players) {
		h.cards = cards
		if len(p.betSizes) > 1 {
			h.board = h.boardDraw()
		}
		h.play(root, noBoard)
	}
	return h.Build()
}

// hand plays the public tree out for one deal after another.
type hand struct {
	*poker
	*generator
	cards []int
	board boardDraw
	// boards is keyed by the number of cards dealt of each rank.
	boards map[string]boardDraw
}

// boardDraw is the draw of the board card from what a deal leaves.
type boardDraw struct {
	lottery game.Lottery
	ranks   []int
}

func (h *hand) boardDraw() boardDraw {
	dealt := make([]byte, h.deck.ranks)
	for _, card := range h.cards {
		dealt[card]++
	}
	if draw, ok := h.boards[string(dealt)]; ok {
		return draw
	}
	var draw boardDraw
	var labels []string
	var probabilities []*big.Rat
	cardsLeft := h.deck.ranks*h.deck.copies - h.players
	for rank, gone := range dealt {
		if left := h.deck.copies - int(gone); left > 0 {
			draw.ranks = append(draw.ranks, rank)
			labels = append(labels, strconv.Itoa(rank+h.deck.firstLabel))
			probabilities = append(probabilities, big.NewRat(int64(left), int64(cardsLeft)))
		}
	}
	draw.lottery = h.Lottery(labels, probabilities)
	h.boards[string(dealt)] = draw
	return draw
}

func (h *hand) play(node *bettingNode, board int) {
	switch node.kind {
	case game.Leaf:
		h.Leaf(h.showdown(node.pot, board))
	case game.Chance:
		h.Chance(h.board.lottery)
		for _, rank := range h.board.ranks {
			h.play(node.children[0], rank)
		}
	case game.Move:
		h.Move(h.infoset(node, board))
		for _, child := range node.children {
			h.play(child, board)
		}
	}
}

func (h *hand) infoset(node *bettingNode, board int) game.Infoset {
	card := h.cards[node.seat]
	view, views := card, h.deck.ranks
	if board != noBoard {
		view, views = board*views+card, views*views
	}
	infoset := node.infosets.at(view, views)
	if *infoset == undeclared {
		name := h.infosetName(card, board, node.rounds)
		*infoset = h.Infoset(game.InfosetInfo{Player: node.seat + 1, Actions: node.actions, Name: name})
	}
	return *infoset
}

func (h *hand) showdown(p *pot, board int) game.Outcome {
	var winners seats
	best := -1
	for seat, strength := range h.cards {
		if strength == board {
			strength = h.deck.ranks
		}
		if !p.in.has(seat) || strength < best {
			continue
		}
		if strength > best {
			best, winners = strength, 0
		}
		winners |= 1 << seat
	}
	outcome, ok := p.outcomes[winners]
	if !ok {
		outcome = h.outcome(p.split(winners, h.players), winners.count())
		p.outcomes[winners] = outcome
	}
	return outcome
}

// split returns each player's payoff, times the number of winners.
func (p *pot) split(winners seats, players int) []int {
	total := 0
	payoffs := make([]int, players)
	for seat := range payoffs {
		total += int(p.stakes[seat])
		payoffs[seat] = -int(p.stakes[seat]) * winners.count()
	}
	for seat := range payoffs {
		if winners.has(seat) {
			payoffs[seat] += total
		}
	}
	return payoffs
}
