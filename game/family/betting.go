package family

import (
	"math/bits"

	"tmecor/game"
)

// seats is a set of players, with player 1 in the lowest bit.
type seats uint32

func (s seats) has(seat int) bool { return s>>seat&1 != 0 }

func (s seats) count() int { return bits.OnesCount32(uint32(s)) }

// from returns the first member at or after a seat, going round the table.
func (s seats) from(seat int) int {
	if later := s >> seat << seat; later != 0 {
		s = later
	}
	return bits.TrailingZeros32(uint32(s))
}

// menu is the choice at a decision, with a letter for each action.
type menu struct {
	actions []string
	letters string
}

// bettingNode is a node of the public tree, which is the same for every deal. A
// Chance node has one child, which follows every board card.
type bettingNode struct {
	kind     game.Kind
	children []*bettingNode

	seat    int
	actions []string
	rounds  [2]string
	// infosets is indexed by what the player sees of the cards.
	infosets lazyInfosets

	pot *pot
}

// pot is how the betting ended.
type pot struct {
	in       seats
	stakes   stakes
	outcomes map[seats]game.Outcome
}

type stakes [maxPlayers]int32

// betting is the public state of a hand.
type betting struct {
	in     seats
	stakes stakes
	// rounds holds the letters of the moves in each round so far.
	rounds [2]string
	round  int
	seat   int
	// waiting counts the players who have yet to answer the last bet, or to check.
	waiting int
	bets    int
	toCall  int32
}

type potKey struct {
	in     seats
	stakes stakes
}

// bettingTree grows a game's public tree.
type bettingTree struct {
	*poker
	pots map[potKey]*pot
}

func (p *poker) bettingTree() *bettingNode {
	start := betting{in: 1<<p.players - 1, toCall: ante}
	for seat := range p.players {
		start.stakes[seat] = ante
	}
	return bettingTree{p, map[potKey]*pot{}}.round(start)
}

func (t bettingTree) round(state betting) *bettingNode {
	state.seat, state.waiting, state.bets = state.in.from(0), state.in.count(), 0
	return t.node(state)
}

func (t bettingTree) node(state betting) *bettingNode {
	switch {
	case state.in.count() > 1 && state.waiting > 0:
		return t.decision(state)
	case state.in.count() > 1 && state.round+1 < len(t.betSizes):
		state.round++
		return &bettingNode{kind: game.Chance, children: []*bettingNode{t.round(state)}}
	}
	key := potKey{state.in, state.stakes}
	if t.pots[key] == nil {
		t.pots[key] = &pot{in: state.in, stakes: state.stakes, outcomes: map[seats]game.Outcome{}}
	}
	return &bettingNode{kind: game.Leaf, pot: t.pots[key]}
}

func (t bettingTree) decision(state betting) *bettingNode {
	size := int32(t.betSizes[state.round])
	choice, results := t.opening, []betting{state.call(), state.raise(size)}
	switch {
	case state.bets == t.maxBets:
		choice, results = t.closing, []betting{state.fold(), state.call()}
	case state.bets > 0:
		choice, results = t.raising, []betting{state.fold(), state.call(), state.raise(size)}
	}
	node := &bettingNode{kind: game.Move, seat: state.seat, actions: choice.actions, rounds: state.rounds}
	node.children = make([]*bettingNode, len(results))
	for action, next := range results {
		next.rounds[state.round] += choice.letters[action : action+1]
		next.seat = next.in.from(state.seat + 1)
		node.children[action] = t.node(next)
	}
	return node
}

func (b betting) fold() betting {
	b.in &^= 1 << b.seat
	b.waiting--
	return b
}

// call is also a check, when there is nothing to call.
func (b betting) call() betting {
	b.stakes[b.seat] = b.toCall
	b.waiting--
	return b
}

func (b betting) raise(size int32) betting {
	b.toCall += size
	b.bets++
	b.waiting = b.in.count()
	return b.call()
}
