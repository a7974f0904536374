package game

import (
	"fmt"
	"math/big"
)

// Node is a node's position in depth-first pre-order.
type Node int32

// Root is the first node of every game.
const Root Node = 0

// Infoset identifies an information set of any player.
type Infoset int32

// Lottery identifies a chance distribution, which many nodes may share.
type Lottery int32

// Outcome identifies a list of payoffs, which many leaves may share.
type Outcome int32

// Kind says what happens at a node.
type Kind uint8

// The kinds of node.
const (
	Leaf Kind = iota
	Chance
	Move
)

// InfosetInfo describes an infoset.
type InfosetInfo struct {
	Player  int
	Actions []string
	Name    string
	// Number is what the game's source calls the infoset among the player's.
	// Left 0, it becomes the rank of first appearance, from 1.
	Number int
}

// Header holds what a game's source says besides the tree.
type Header struct {
	Title   string
	Comment string
	Players []string
	// RestoredLotteries counts the chance distributions that a reader turned
	// from rounded decimals back into fractions.
	RestoredLotteries int
}

type lottery struct {
	labels        []string
	probabilities []*big.Rat
}

// Game is a finite extensive-form game.
type Game struct {
	header    Header
	infosets  []InfosetInfo
	lotteries []lottery
	outcomes  [][]*big.Rat

	kinds []Kind
	// subject is the node's Infoset, Lottery or Outcome, according to its kind.
	subject    []int32
	firstChild []int32
	children   []Node
}

// Header returns the game's title, comment and players.
func (g *Game) Header() Header { return g.header }

// NumPlayers returns the number of players, chance excluded.
func (g *Game) NumPlayers() int { return len(g.header.Players) }

// NumNodes returns the number of nodes, leaves included.
func (g *Game) NumNodes() int { return len(g.kinds) }

// NumInfosets returns the number of infosets of all players together.
func (g *Game) NumInfosets() int { return len(g.infosets) }

// NumOutcomes returns a bound on the game's Outcome values.
func (g *Game) NumOutcomes() int { return len(g.outcomes) }

// Kind returns what happens at n.
func (g *Game) Kind(n Node) Kind { return g.kinds[n] }

// Children returns the nodes that follow n, one for each action.
func (g *Game) Children(n Node) []Node {
	return g.children[g.firstChild[n]:g.firstChild[n+1]]
}

// Infoset returns the infoset of a Move node.
func (g *Game) Infoset(n Node) Infoset { return Infoset(g.subject[n]) }

// Lottery returns the distribution of a Chance node.
func (g *Game) Lottery(n Node) Lottery { return Lottery(g.subject[n]) }

// Outcome returns the outcome of a Leaf.
func (g *Game) Outcome(n Node) Outcome { return Outcome(g.subject[n]) }

// Info describes an infoset.
func (g *Game) Info(i Infoset) InfosetInfo { return g.infosets[i] }

// NumActions returns the number of actions at an infoset.
func (g *Game) NumActions(i Infoset) int { return len(g.infosets[i].Actions) }

// Probabilities returns the probability of each of a lottery's actions.
func (g *Game) Probabilities(l Lottery) []*big.Rat { return g.lotteries[l].probabilities }

// Payoffs returns each player's payoff, player 1's first.
func (g *Game) Payoffs(o Outcome) []*big.Rat { return g.outcomes[o] }

// Actions returns the labels of the actions at n; a leaf has none.
func (g *Game) Actions(n Node) []string {
	switch g.kinds[n] {
	case Move:
		return g.infosets[g.subject[n]].Actions
	case Chance:
		return g.lotteries[g.subject[n]].labels
	default:
		return nil
	}
}

// DescribeInfoset names an infoset for a message.
func (g *Game) DescribeInfoset(i Infoset) string {
	info := g.infosets[i]
	text := fmt.Sprintf("player %d's infoset %d", info.Player, info.Number)
	if info.Name != "" {
		text += fmt.Sprintf(" (%q)", info.Name)
	}
	return text
}
