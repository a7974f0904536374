package tmecor_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"tmecor"
	"tmecor/game"
	"tmecor/internal/testkit/fieldgames"
	"tmecor/internal/testkit/gametest"
	"tmecor/internal/testkit/highstest"
	"tmecor/verify"
)

// forEachSolver runs a test under the built-in solver and under HiGHS.
func forEachSolver(t *testing.T, test func(t *testing.T, solver tmecor.Solver)) {
	for _, solver := range []tmecor.Solver{tmecor.SolverBuiltin, tmecor.SolverHiGHS} {
		t.Run(string(solver), func(t *testing.T) {
			if solver == tmecor.SolverHiGHS {
				highstest.Library(t)
			}
			test(t, solver)
		})
	}
}

// checkCertificate has the checker confirm a result's bounds from its written certificate.
func checkCertificate(t *testing.T, match *game.Match, result *tmecor.Result) {
	t.Helper()
	var text strings.Builder
	if err := result.Certificate().Write(&text); err != nil {
		t.Fatal(err)
	}
	certificate, err := verify.Parse(text.String(), "certificate")
	if err != nil {
		t.Fatal(err)
	}
	checked, err := verify.Check(t.Context(), match, certificate)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(checked.Lower, checked.Upper), fmt.Sprint(result.Lower, result.Upper); got != want {
		t.Fatalf("the checker proves %s, the solver %s", got, want)
	}
}

// prove returns a match's value, once the checker has accepted it.
func prove(t *testing.T, match *game.Match, options tmecor.Options) *big.Rat {
	t.Helper()
	result, err := tmecor.Solve(t.Context(), match, options)
	if err != nil {
		t.Fatal(err)
	}
	checkCertificate(t, match, result)
	return result.Value()
}

func TestKnownValues(t *testing.T) {
	known := []struct {
		game  string
		min   []int
		value string
	}{
		{"signalling", []int{3}, "0"},
		{"2K3", []int{2}, "-1/18"},
		{"3K4", []int{1}, "5/132"},
		{"3K4", []int{2}, "7/264"},
		{"3K4", []int{3}, "-1/24"},
		{"3K4", []int{1, 2}, "1/24"},
		{"3K6", []int{3}, "-427/18055"},
		{"4K5", []int{3, 4}, "-7/190"},
		{"3D3", []int{3}, "23/81"},
		{"3L223", []int{3}, "612782082/1188708119"},
		{"2L232", []int{2}, "-1454920850547486749701863871533/16995463438839962469905132501930"},
	}
	forEachSolver(t, func(t *testing.T, solver tmecor.Solver) {
		for _, k := range known {
			value := prove(t, gametest.Named(t, k.game, k.min...), tmecor.Options{Solver: solver})
			if value.RatString() != k.value {
				t.Errorf("%s against %v: got %v, want %s", k.game, k.min, value, k.value)
			}
		}
	})
}

// TestRandomGames is the conformance suite: every method under every solver.
func TestRandomGames(t *testing.T) {
	shapes := map[string]gametest.Shape{
		"two against two": {Players: [2]int{2, 2}, Infosets: [2]int{6, 4}, Depth: 6},
		"forgetful":       {Players: [2]int{1, 1}, Infosets: [2]int{4, 6}, Depth: 5},
		"no opponent":     {Players: [2]int{3, 0}, Infosets: [2]int{9, 0}, Depth: 6},
		"huge payoffs":    {Players: [2]int{2, 1}, Infosets: [2]int{5, 3}, Depth: 4, PayoffDigits: 30},
		"beyond floats":   {Players: [2]int{1, 2}, Infosets: [2]int{2, 4}, Depth: 3, PayoffDigits: 400},
		"hidden order":    {Players: [2]int{2, 2}, Infosets: [2]int{5, 4}, Depth: 5, HiddenOrder: true},
	}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var matches []*game.Match
			var values []*big.Rat
			for seed := range uint64(25) {
				matches = append(matches, gametest.Random(seed, shape))
				values = append(values, gametest.Value(matches[seed]))
			}
			forEachSolver(t, func(t *testing.T, solver tmecor.Solver) {
				for _, method := range []tmecor.Method{tmecor.MethodAuto, tmecor.MethodFull, tmecor.MethodGuided, tmecor.MethodOracle} {
					for seed, match := range matches {
						if got := prove(t, match, tmecor.Options{Method: method, Solver: solver}); got.Cmp(values[seed]) != 0 {
							t.Errorf("%s, seed %d: got %v, want %v", method, seed, got, values[seed])
						}
					}
				}
			})
		})
	}
}

// withRandomPayoffs keeps a three-player game's tree, and pays player 1 and charges
// player 3 a seeded amount at each leaf.
func withRandomPayoffs(g *game.Game, payoff func() *big.Rat) *game.Match {
	b := game.NewBuilder(g.Header())
	for i := range game.Infoset(g.NumInfosets()) {
		b.Infoset(g.Info(i))
	}
	for n := range game.Node(g.NumNodes()) {
		switch g.Kind(n) {
		case game.Move:
			b.Move(g.Infoset(n))
		case game.Chance:
			b.Chance(b.Lottery(nil, g.Probabilities(g.Lottery(n))))
		default:
			amount := payoff()
			b.Leaf(b.Outcome(amount, new(big.Rat), new(big.Rat).Neg(amount)))
		}
	}
	return gametest.Must(game.NewMatch(gametest.Must(b.Build()), game.Teams{Min: []int{3}}))
}

// These games are too large to enumerate, and large enough for a trust region.
func TestMethodsAgreeOnWidePayoffs(t *testing.T) {
	highstest.Library(t)
	kuhn := gametest.Named(t, "3K5", 3).Game
	for seed, hugeShare := range []float64{0, 0.01, 0.5} {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		match := withRandomPayoffs(kuhn, func() *big.Rat {
			exponent := 0
			if random.Float64() < hugeShare {
				exponent = 30
			}
			return gametest.Must(game.ParseNumber(fmt.Sprintf("%de%d", random.IntN(19)-9, exponent)))
		})
		guided := prove(t, match, tmecor.Options{Method: tmecor.MethodGuided})
		if oracle := prove(t, match, tmecor.Options{Method: tmecor.MethodOracle}); oracle.Cmp(guided) != 0 {
			t.Errorf("with %v of the payoffs huge: guided %v, oracle %v", hugeShare, guided, oracle)
		}
	}
}

// The checker's own best responses are what these values are held to.
func TestPayoffsBeyondFloatingPointAreProved(t *testing.T) {
	plain := gametest.Named(t, "3K5", 3)
	forEachSolver(t, func(t *testing.T, solver tmecor.Solver) {
		for seed, digits := range []int{6, 12, 30, 60} {
			prove(t, fieldgames.SpreadPayoffs(plain, digits, uint64(seed)), tmecor.Options{Solver: solver})
			prove(t, fieldgames.VastPayoffs(plain, digits, uint64(seed)), tmecor.Options{Solver: solver})
		}
	})
}

func TestStoppedSolveProvesAnInterval(t *testing.T) {
	match := gametest.Named(t, "3K6", 3)
	value := big.NewRat(-427, 18055)
	for _, stage := range []string{"dag", "cfr", "lp"} {
		ctx, cancel := context.WithCancel(t.Context())
		result, err := tmecor.Solve(ctx, match, tmecor.Options{Progress: func(p tmecor.Progress) {
			if p.Stage == stage {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || result.Value() != nil {
			t.Fatalf("stopped at %s: got %v, %v", stage, result, err)
		}
		if result.Lower.Cmp(value) > 0 || result.Upper.Cmp(value) < 0 {
			t.Errorf("stopped at %s: [%v, %v] misses the value", stage, result.Lower, result.Upper)
		}
		checkCertificate(t, match, result)
	}
}

func TestMemoryLimitLeavesAnInterval(t *testing.T) {
	match := gametest.Named(t, "3K8", 3)
	value := prove(t, match, tmecor.Options{})
	for method, limit := range map[tmecor.Method]int64{
		tmecor.MethodAuto: 1 << 10, tmecor.MethodGuided: 1 << 10, tmecor.MethodOracle: 1 << 10, tmecor.MethodFull: 16 << 20,
	} {
		result, err := tmecor.Solve(t.Context(), match, tmecor.Options{Method: method, MaxMemory: limit})
		if !errors.Is(err, tmecor.ErrTooLarge) {
			t.Fatalf("%s: got %v, want ErrTooLarge", method, err)
		}
		if result.Lower.Cmp(value) > 0 || result.Upper.Cmp(value) < 0 {
			t.Errorf("%s: [%v, %v] misses the value", method, result.Lower, result.Upper)
		}
		checkCertificate(t, match, result)
	}
}
