package game

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

const (
	// MaxNodes is some forty times the largest game in the literature's tables,
	// and keeps every index within 32 bits.
	MaxNodes = 50_000_000
	// MaxDepth keeps recursion over a tree well inside Go's stack limit.
	MaxDepth = 500_000
	// MaxPlayers bounds the cost of a list of payoffs.
	MaxPlayers = 10_000
)

// Builder makes a game from its nodes in depth-first pre-order: after a Move or
// Chance node come the subtrees of its actions, in order.
//
// The first mistake is kept and later calls do nothing, so only Build's error
// needs checking. The builder keeps the slices and numbers it is given, which
// must not change afterwards.
type Builder struct {
	game *Game
	// open holds, for each unfinished ancestor, its unfilled range of children.
	open []childRange
	err  error
}

type childRange struct{ next, end int32 }

// NewBuilder starts a game.
func NewBuilder(header Header) *Builder {
	b := &Builder{game: &Game{header: header}}
	if n := len(header.Players); n < 1 || n > MaxPlayers {
		b.fail("a game needs between 1 and %d players, not %d", MaxPlayers, n)
	}
	return b
}

// Grow makes room for so many more nodes, which saves time on a large game.
func (b *Builder) Grow(nodes int) {
	g, nodes := b.game, min(max(nodes, 0), MaxNodes)
	g.kinds, g.subject = slices.Grow(g.kinds, nodes), slices.Grow(g.subject, nodes)
	g.firstChild, g.children = slices.Grow(g.firstChild, nodes+1), slices.Grow(g.children, nodes)
}

// Err returns the first mistake so far.
func (b *Builder) Err() error { return b.err }

// Complete reports whether the tree has a root and every action has its subtree.
//
// Deprecated: [Builder.Build] refuses a tree that is not complete.
func (b *Builder) Complete() bool { return b.complete() }

func (b *Builder) complete() bool { return len(b.game.kinds) > 0 && len(b.open) == 0 }

func (b *Builder) fail(format string, args ...any) {
	if b.err == nil {
		b.err = fmt.Errorf(format, args...)
	}
}

// Infoset declares an infoset for use with Move. The built game renumbers
// infosets by first appearance, and drops those that no node uses.
func (b *Builder) Infoset(info InfosetInfo) Infoset {
	if info.Player < 1 || info.Player > b.game.NumPlayers() {
		b.fail("there is no player %d: the game has %d", info.Player, b.game.NumPlayers())
	}
	if len(info.Actions) == 0 {
		b.fail("an infoset of player %d has no actions", info.Player)
	}
	b.game.infosets = append(roomFor(b.game.infosets, 1), info)
	return Infoset(len(b.game.infosets) - 1)
}

// Lottery declares a distribution for use with Chance. Labels may be nil.
func (b *Builder) Lottery(labels []string, probabilities []*big.Rat) Lottery {
	if labels == nil {
		labels = make([]string, len(probabilities))
	}
	if len(labels) != len(probabilities) {
		b.fail("a chance move has %d labels for %d probabilities", len(labels), len(probabilities))
	}
	if err := checkDistribution(probabilities); err != nil {
		b.fail("chance %w", err)
	}
	b.game.lotteries = append(b.game.lotteries, lottery{labels, probabilities})
	return Lottery(len(b.game.lotteries) - 1)
}

// CountRestored adds one to the header's RestoredLotteries.
func (b *Builder) CountRestored() { b.game.header.RestoredLotteries++ }

// Outcome declares each player's payoff, for use with Leaf.
func (b *Builder) Outcome(payoffs ...*big.Rat) Outcome {
	if len(payoffs) != b.game.NumPlayers() {
		b.fail("an outcome has %d payoffs for %d players", len(payoffs), b.game.NumPlayers())
	}
	if slices.Contains(payoffs, nil) {
		b.fail("an outcome has a nil payoff")
	}
	b.game.outcomes = append(b.game.outcomes, payoffs)
	return Outcome(len(b.game.outcomes) - 1)
}

// Move adds a node at which a player acts.
func (b *Builder) Move(i Infoset) {
	if b.declared("infoset", int(i), len(b.game.infosets)) {
		b.add(Move, int32(i), b.game.NumActions(i))
	}
}

// Chance adds a node at which chance acts.
func (b *Builder) Chance(l Lottery) {
	if b.declared("lottery", int(l), len(b.game.lotteries)) {
		b.add(Chance, int32(l), len(b.game.Probabilities(l)))
	}
}

// Leaf adds a node at which the game ends.
func (b *Builder) Leaf(o Outcome) {
	if b.declared("outcome", int(o), len(b.game.outcomes)) {
		b.add(Leaf, int32(o), 0)
	}
}

func (b *Builder) declared(what string, id, count int) bool {
	if id < 0 || id >= count {
		b.fail("%s %d was not declared", what, id)
	}
	return b.err == nil
}

func (b *Builder) add(kind Kind, subject int32, actions int) {
	g := b.game
	switch {
	case b.complete():
		b.fail("a node follows the last leaf of a complete tree of %d nodes", len(g.kinds))
		return
	case len(g.children)+actions >= MaxNodes:
		b.fail("the game has more than the limit of %d nodes", MaxNodes)
		return
	case len(b.open) > MaxDepth:
		b.fail("the game is deeper than the limit of %d moves", MaxDepth)
		return
	}
	if len(b.open) > 0 {
		parent := &b.open[len(b.open)-1]
		g.children[parent.next] = Node(len(g.kinds))
		parent.next++
	}
	first := int32(len(g.children))
	g.kinds = append(roomFor(g.kinds, 1), kind)
	g.subject = append(roomFor(g.subject, 1), subject)
	g.firstChild = append(roomFor(g.firstChild, 1), first)
	g.children = append(roomFor(g.children, actions), make([]Node, actions)...)
	b.open = append(b.open, childRange{first, first + int32(actions)})
	for len(b.open) > 0 && b.open[len(b.open)-1].next == b.open[len(b.open)-1].end {
		b.open = b.open[:len(b.open)-1]
	}
}

// Build returns the game, or the first mistake. It uses the builder up.
func (b *Builder) Build() (*Game, error) {
	if !b.complete() {
		b.fail("the tree is unfinished after %d nodes", len(b.game.kinds))
	}
	if b.err != nil {
		return nil, b.err
	}
	g := b.game
	g.firstChild = append(g.firstChild, int32(len(g.children)))
	g.kinds = trimmed(g.kinds)
	g.subject = trimmed(g.subject)
	g.firstChild = trimmed(g.firstChild)
	g.children = trimmed(g.children)
	g.renumberInfosets()
	b.game = &Game{header: g.header}
	b.err = errors.New("the builder has already built its game")
	return g, nil
}

func (g *Game) renumberInfosets() {
	declared := g.infosets
	renumbered := slices.Repeat([]int32{-1}, len(declared))
	seenByPlayer := make([]int, g.NumPlayers()+1)
	g.infosets = make([]InfosetInfo, 0, len(declared))
	for n, kind := range g.kinds {
		if kind != Move {
			continue
		}
		old := g.subject[n]
		if renumbered[old] < 0 {
			info := declared[old]
			seenByPlayer[info.Player]++
			if info.Number == 0 {
				info.Number = seenByPlayer[info.Player]
			}
			renumbered[old] = int32(len(g.infosets))
			g.infosets = append(g.infosets, info)
		}
		g.subject[n] = renumbered[old]
	}
}

// roomFor doubles a full slice, where append would grow a large one by a quarter.
func roomFor[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return slices.Grow(s, max(n, len(s)))
}

// trimmed gives back what roomFor took and was not needed, if that is much.
func trimmed[T any](s []T) []T {
	if cap(s)-len(s) > len(s)/8 {
		return slices.Clone(s)
	}
	return s
}
