package game_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"tmecor/game"
)

var twoPlayers = game.Header{Players: []string{"A", "B"}}

func pay(b *game.Builder, first, second int64) {
	b.Leaf(b.Outcome(big.NewRat(first, 1), big.NewRat(second, 1)))
}

func binary(b *game.Builder, player int) game.Infoset {
	return b.Infoset(game.InfosetInfo{Player: player, Actions: []string{"left", "right"}})
}

func mustBuild(t *testing.T, b *game.Builder) *game.Game {
	t.Helper()
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error %v does not mention %q", err, part)
		}
	}
}

func TestParseNumber(t *testing.T) {
	accepted := map[string]string{
		"-3": "-3", "2/4": "1/2", "0.25": "1/4", ".5": "1/2", "-.5": "-1/2", "1.": "1", "-0.0": "0",
		"1e2": "100", "1.5E-2": "3/200", "+1": "1", "1e+2": "100", "010/8": "5/4", ".5e1": "5",
	}
	for text, want := range accepted {
		if got, err := game.ParseNumber(text); err != nil || got.RatString() != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
	refused := []string{
		"", "-", ".", "1/0", "1/-2", "1.5/2", "inf", "0x10", "1_0", "1e", "--1", "-+1", "1.2.3", "1 ",
		"1e999999999", "1e99999999999999999999", strings.Repeat("9", game.MaxDigits+1),
	}
	for _, text := range refused {
		if got, err := game.ParseNumber(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestBuilderNamesMistakes(t *testing.T) {
	mistakes := map[string]func(b *game.Builder){
		"unfinished":        func(b *game.Builder) { b.Move(binary(b, 1)) },
		"no player 3":       func(b *game.Builder) { b.Move(binary(b, 3)) },
		"no actions":        func(b *game.Builder) { b.Infoset(game.InfosetInfo{Player: 1}) },
		"not declared":      func(b *game.Builder) { b.Leaf(7) },
		"1 payoffs for 2":   func(b *game.Builder) { b.Outcome(big.NewRat(1, 1)) },
		"sum to 1/2, not 1": func(b *game.Builder) { b.Lottery(nil, []*big.Rat{big.NewRat(1, 2)}) },
		"-1 is negative":    func(b *game.Builder) { b.Lottery(nil, []*big.Rat{big.NewRat(-1, 1), big.NewRat(2, 1)}) },
		"follows the last leaf": func(b *game.Builder) {
			pay(b, 0, 0)
			pay(b, 0, 0)
		},
	}
	for want, mistake := range mistakes {
		b := game.NewBuilder(twoPlayers)
		mistake(b)
		_, err := b.Build()
		wantError(t, err, want)
	}
}

func TestMatchNamesTwoLeavesThatDisagree(t *testing.T) {
	b := game.NewBuilder(twoPlayers)
	b.Move(binary(b, 1))
	pay(b, 1, 2)
	pay(b, 2, 2)
	g := mustBuild(t, b)
	_, err := game.NewMatch(g, game.Teams{Min: []int{2}})
	wantError(t, err, `3 at node 2 (after "left")`, `4 at node 3 (after "right")`)
	if !errors.Is(err, game.ErrNotConstantSum) {
		t.Errorf("%v does not wrap ErrNotConstantSum", err)
	}
	if _, err := game.NewMatch(g, game.Teams{Min: []int{2}, Hostile: true}); err != nil {
		t.Errorf("a hostile match was refused: %v", err)
	}
}

func TestMatchRefusesAbsentMindedness(t *testing.T) {
	b := game.NewBuilder(twoPlayers)
	junction := binary(b, 1)
	b.Move(junction)
	pay(b, 0, 0)
	b.Move(junction)
	pay(b, 4, -4)
	pay(b, 1, -1)
	_, err := game.NewMatch(mustBuild(t, b), game.Teams{Min: []int{2}})
	wantError(t, err, "absent-minded", "player 1's infoset 1", "the root", `node 3 (after "right")`)
}

func TestHashFollowsItsSpecification(t *testing.T) {
	b := game.NewBuilder(twoPlayers)
	binary(b, 1) // Never used, so it takes no number.
	b.Chance(b.Lottery(nil, []*big.Rat{big.NewRat(1, 3), big.NewRat(2, 3)}))
	pay(b, 0, 0)
	b.Move(binary(b, 2))
	pay(b, 1, -1)
	pay(b, -2, 2)
	m, err := game.NewMatch(mustBuild(t, b), game.Teams{Min: []int{2}})
	if err != nil {
		t.Fatal(err)
	}
	text := "players 2\nmin 2\nc 1/3 2/3\nt 0 0\np 2 1 2\nt 1 -1\nt -2 2\n"
	if want := fmt.Sprintf("%x", sha256.Sum256([]byte(text))); m.Hash() != want {
		t.Errorf("hash %s, want %s", m.Hash(), want)
	}
}
