package game

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Side is one of the two teams.
type Side int

// The two sides. A game's value is the sum of the payoffs of the players on Max.
const (
	Max Side = iota
	Min
)

// Opponent returns the other side.
func (s Side) Opponent() Side { return 1 - s }

// String returns "max" or "min".
func (s Side) String() string {
	if s == Max {
		return "max"
	}
	return "min"
}

// ErrNotConstantSum is wrapped by the error for a game whose two teams' totals
// do not add up to the same number at every leaf.
var ErrNotConstantSum = errors.New("the game is not constant-sum")

// Teams says who plays against whom.
type Teams struct {
	// Min lists the minimising players, from 1. It may be empty. Everybody else
	// maximises.
	Min []int
	// Hostile ignores the minimisers' own payoffs: they play only to hurt the
	// maximisers, and the game need not be constant-sum.
	Hostile bool
}

// Match is a game seated as two teams, fit to be solved.
type Match struct {
	*Game
	members [2][]int
	hostile bool
	sideOf  []Side
	values  []*big.Rat
}

// NewMatch seats the players. It refuses an absent-minded player and, if there
// are minimisers and they are not hostile, a game that is not constant-sum.
func NewMatch(g *Game, teams Teams) (*Match, error) {
	m := &Match{Game: g, hostile: teams.Hostile, sideOf: make([]Side, g.NumPlayers()+1)}
	for _, player := range teams.Min {
		if player < 1 || player > g.NumPlayers() {
			return nil, fmt.Errorf("there is no player %d: the game has players 1 to %d", player, g.NumPlayers())
		}
		if m.sideOf[player] == Min {
			return nil, fmt.Errorf("player %d is listed twice among the minimisers", player)
		}
		m.sideOf[player] = Min
	}
	for player := 1; player <= g.NumPlayers(); player++ {
		side := m.sideOf[player]
		m.members[side] = append(m.members[side], player)
	}
	m.values = make([]*big.Rat, len(g.outcomes))
	for o, payoffs := range g.outcomes {
		m.values[o] = new(big.Rat)
		for _, player := range m.members[Max] {
			m.values[o].Add(m.values[o], payoffs[player-1])
		}
	}
	err := g.checkAbsentMindedness()
	if !teams.Hostile && len(teams.Min) > 0 {
		err = errors.Join(err, g.checkConstantSum())
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// Teams returns the seating, with the minimisers in increasing order.
func (m *Match) Teams() Teams {
	return Teams{Min: slices.Clone(m.members[Min]), Hostile: m.hostile}
}

// Members returns a side's players in increasing order.
func (m *Match) Members(s Side) []int { return m.members[s] }

// Side returns the team that acts at an infoset.
func (m *Match) Side(i Infoset) Side { return m.sideOf[m.infosets[i].Player] }

// Value returns the sum of the maximisers' payoffs.
func (m *Match) Value(o Outcome) *big.Rat { return m.values[o] }

func (g *Game) checkConstantSum() error {
	checked := make([]bool, len(g.outcomes))
	var first Node
	var constant *big.Rat
	for n := range Node(g.NumNodes()) {
		if g.kinds[n] != Leaf || checked[g.Outcome(n)] {
			continue
		}
		checked[g.Outcome(n)] = true
		total := sum(g.Payoffs(g.Outcome(n)))
		if constant == nil {
			first, constant = n, total
		}
		if total.Cmp(constant) != 0 {
			return fmt.Errorf("%w: the teams' payoffs add up to %s at %s, but to %s at %s", ErrNotConstantSum,
				constant.RatString(), g.DescribeNode(first), total.RatString(), g.DescribeNode(n))
		}
	}
	return nil
}

func (g *Game) checkAbsentMindedness() error {
	// In pre-order, if any two nodes of an infoset are nested then two
	// consecutive ones are.
	last := make([]Node, g.NumNodes())
	following := slices.Repeat([]Node{MaxNodes}, g.NumInfosets())
	for n := Node(g.NumNodes() - 1); n >= Root; n-- {
		last[n] = n
		if children := g.Children(n); len(children) > 0 {
			last[n] = last[children[len(children)-1]]
		}
		if g.kinds[n] != Move {
			continue
		}
		i := g.Infoset(n)
		if following[i] <= last[n] {
			return fmt.Errorf("the game is absent-minded: one play passes through %s twice, at %s and at %s",
				g.DescribeInfoset(i), g.DescribeNode(n), g.DescribeNode(following[i]))
		}
		following[i] = n
	}
	return nil
}
