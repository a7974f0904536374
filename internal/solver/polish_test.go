package solver

import (
	"errors"
	"math/big"
	"runtime"
	"testing"

	"tmecor/game"
	"tmecor/internal/solver/restricted"
	"tmecor/internal/testkit/gametest"
	"tmecor/seqform"
	"tmecor/verify"
)

// warmed returns a contest, with no HiGHS, whose CFR is ready for Newton's method or at an equilibrium.
func warmed(t *testing.T, match *game.Match) *contest {
	t.Helper()
	s := newSolver(gametest.Must(seqform.New(t.Context(), match)), Options{MaxBytes: 1 << 30, Provers: [2]Prover{BySearch, BySearch}})
	t.Cleanup(s.close)
	c := &contest{solver: s, seeder: gametest.Must(newSeeder(t.Context(), s))}
	for c.seeder.cfr.Steps == 0 || c.seeder.relativeGap() > polishGap {
		if err := c.seeder.epoch(t.Context(), 100); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

// polishToProof returns a certificate that Newton's method has made alone, or nil.
func polishToProof(t *testing.T, match *game.Match, c *contest) *verify.Certificate {
	t.Helper()
	if _, err := c.polish(t.Context()); !errors.Is(err, errNarrowEnough) {
		return nil
	}
	certificate := &verify.Certificate{Game: match.Hash(), Teams: match.Teams()}
	for side, g := range c.best {
		certificate.Claims[side] = &verify.Claim{Strategy: g.Strategy.Strategy(), Bound: g.Bound, Proof: g.Proof}
	}
	return certificate
}

func TestNewtonAloneProvesKnownValuesAlikeOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, value := range map[string]string{"3K8": "-99623/5166840", "3L151": "-18533/967705", "3L223": "612782082/1188708119", "3D4": "91/320"} {
		match := gametest.Named(t, name, 3)
		var first [2]seqform.Vector
		for _, cores := range []int{1, 3} {
			runtime.GOMAXPROCS(cores)
			c := warmed(t, match)
			if polishToProof(t, match, c) == nil {
				t.Fatalf("%s: Newton's method proved nothing", name)
			}
			for side, g := range c.best {
				weights := g.Strategy.Weights()
				if cores == 1 {
					first[side] = weights
				}
				if g.Bound.RatString() != value || !sameWeights(weights, first[side]) {
					t.Errorf("%s on %d cores: side %d secures %v, and its strategy is the first one is %v", name, cores, side, g.Bound, sameWeights(weights, first[side]))
				}
			}
		}
	}
}

func sameWeights(a, b seqform.Vector) bool {
	for s := range a.Num {
		if a.Num[s].Cmp(&b.Num[s]) != 0 {
			return false
		}
	}
	return a.Den.Cmp(b.Den) == 0
}

func TestNewtonAgreesWithTheWholeProgramOnRandomGames(t *testing.T) {
	tried, proved := 0, 0
	for seed := range uint64(120) {
		match := gametest.Random(seed, gametest.Shape{Players: [2]int{2, 2}, Infosets: [2]int{9, 7}, Depth: 7, HiddenOrder: seed%3 == 0})
		c := warmed(t, match)
		if !c.polishable() || c.form.Trees[game.Max].NumPoints() == 0 || c.form.Trees[game.Min].NumPoints() == 0 {
			continue
		}
		tried++
		certificate := polishToProof(t, match, c)
		if certificate == nil {
			continue
		}
		proved++
		whole := gametest.Must(Solve(t.Context(), c.form, Options{Whole: true, MaxBytes: 1 << 30}))
		if got, want := c.best[game.Max].Bound, whole.Guarantees[game.Max].Bound; got.Cmp(want) != 0 {
			t.Errorf("seed %d: the value is %v, not %v", seed, want, got)
		}
		if _, err := verify.Check(t.Context(), match, certificate); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	if tried < 40 || proved < tried*9/10 {
		t.Errorf("Newton's method proved %d of %d games", proved, tried)
	}
}

// Rock, paper, scissors, where Max has a fourth move that is always a little worse than rock.
func rockPaperScissors() *game.Match {
	b := game.NewBuilder(game.Header{Players: []string{"Max", "Min"}})
	rows := b.Infoset(game.InfosetInfo{Player: 1, Actions: []string{"rock", "paper", "scissors", "pebble"}})
	columns := b.Infoset(game.InfosetInfo{Player: 2, Actions: []string{"rock", "paper", "scissors"}})
	b.Move(rows)
	for _, row := range [][]int64{{0, -8, 8}, {8, 0, -8}, {-8, 8, 0}, {-1, -9, 7}} {
		b.Move(columns)
		for _, payoff := range row {
			b.Leaf(b.Outcome(big.NewRat(payoff, 1), big.NewRat(-payoff, 1)))
		}
	}
	return gametest.Must(game.NewMatch(gametest.Must(b.Build()), game.Teams{Min: []int{2}}))
}

func TestSettleMendsAWrongSupport(t *testing.T) {
	c := warmed(t, rockPaperScissors())
	newton := restricted.NewNewton(c.form, c.seeder.plays, c.pool)
	for _, team := range c.teams {
		team.partial.KeepAll(t.Context(), 10)
	}
	newton.Begin()
	newton.Analyse(1e6)
	points, _, ok := newton.Run(t.Context(), restricted.Round{FirstGap: 1e-2, Goal: 1e-9, Stiffness: 1e-6})
	if !ok {
		t.Fatal("the round failed")
	}
	// With no slack, the pebble looks as if it were played.
	clear(points[game.Max].Slacks)
	solution, ok := newton.Settle(points)
	if !ok {
		t.Fatal("it did not settle")
	}
	for column, want := range []float64{1, 1. / 3, 1. / 3, 1. / 3, 0} {
		if off := solution[game.Max].Flows[column] - want; off*off > 1e-28 || solution[game.Max].Played[column] != (want > 0) {
			t.Errorf("column %d is off by %g, and that it is played is %v", column, off, solution[game.Max].Played[column])
		}
	}
}
