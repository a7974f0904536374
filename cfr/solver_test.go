package cfr_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/internal/testkit/gametest"
	"tmecor/seqform"
	"tmecor/tbdag"
)

var algorithms = map[string]cfr.Algorithm{
	"prm+": cfr.PredictivePlus, "rm": cfr.RegretMatching, "rm+": cfr.RegretMatchingPlus,
	"discounted": cfr.Discounted, "mwu": cfr.MultiplicativeWeights,
}

func forEachAlgorithm(t *testing.T, test func(t *testing.T, algorithm cfr.Algorithm)) {
	for name, algorithm := range algorithms {
		t.Run(name, func(t *testing.T) { test(t, algorithm) })
	}
}

func run(t testing.TB, form *seqform.Form, dags [2]*tbdag.DAG, algorithm cfr.Algorithm, steps int) *cfr.Solver {
	solver := cfr.New(form, dags, algorithm)
	t.Cleanup(solver.Close)
	for range steps {
		solver.Step()
	}
	return solver
}

// withoutTies gives every leaf a random payoff. Regret matching jumps at a tie,
// so there two right implementations can part over a rounding error.
func withoutTies(t *testing.T, match *game.Match) *game.Match {
	random := rand.New(rand.NewPCG(1, 2))
	b := game.NewBuilder(match.Header())
	for i := range game.Infoset(match.NumInfosets()) {
		b.Infoset(match.Info(i))
	}
	for n := range game.Node(match.NumNodes()) {
		switch match.Kind(n) {
		case game.Move:
			b.Move(match.Infoset(n))
		case game.Chance:
			b.Chance(b.Lottery(match.Actions(n), match.Probabilities(match.Lottery(n))))
		case game.Leaf:
			payoff := big.NewRat(random.Int64N(2e9)-1e9, 1e9)
			b.Leaf(b.Outcome(slices.Repeat([]*big.Rat{payoff}, match.NumPlayers())...))
		}
	}
	g, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	match, err = game.NewMatch(g, game.Teams{Min: match.Members(game.Min), Hostile: true})
	if err != nil {
		t.Fatal(err)
	}
	return match
}

func TestSameIteratesAsTreeCFROnTheUnfoldedDAG(t *testing.T) {
	matches := map[string]*game.Match{
		"signalling": gametest.Named(t, "signalling", 3),
		"3K3":        gametest.Named(t, "3K3", 3),
		"3K4":        gametest.Named(t, "3K4", 1),
		"2D3":        gametest.Named(t, "2D3", 2),
		"3D2":        gametest.Named(t, "3D2", 3),
	}
	for seed := range uint64(10) {
		matches[fmt.Sprint("random ", seed)] = gametest.Random(seed, gametest.Shape{Players: [2]int{2, 2}, Infosets: [2]int{6, 6}, Depth: 6})
	}
	forEachAlgorithm(t, func(t *testing.T, algorithm cfr.Algorithm) {
		copies := 0
		for name, match := range matches {
			copies += compareWithTree(t, name, withoutTies(t, match), algorithm)
		}
		if copies == 0 {
			t.Error("no DAG had a shared vertex, so each was its own unfolding")
		}
	})
}

// compareWithTree compares the summed flows after every step, and so every
// iterate. It returns how many more nodes the trees have than the DAGs.
func compareWithTree(t *testing.T, name string, match *game.Match, algorithm cfr.Algorithm) (copies int) {
	form, dags := gametest.Build(t, match)
	solver := run(t, form, dags, algorithm, 0)
	var trees [2]*treeCFR
	for side, dag := range dags {
		trees[side] = newTreeCFR(algorithm, dag, form.Trees[side])
		copies += trees[side].nodes - dag.NumVertices()
	}
	for step := 1; step <= 25; step++ {
		solver.Step()
		for side, tree := range trees {
			tree.step(float64(step), form.Utilities(game.Side(side), trees[1-side].weights))
			flows, total := solver.Average(game.Side(side))
			for e, sum := range tree.flowSums {
				if got, want := flows[e]/total, sum/tree.totalWeight; !(math.Abs(got-want) <= 1e-9) {
					t.Errorf("%s, step %d, %s's edge %d: average flow %v, but %v on the tree", name, step, game.Side(side), e, got, want)
					return copies
				}
			}
		}
	}
	return copies
}

func TestBoundsCloseOnKnownValues(t *testing.T) {
	games := []struct {
		match *game.Match
		value float64
	}{
		{gametest.Named(t, "2K3", 2), -1.0 / 18},
		{gametest.Named(t, "3K4", 3), -1.0 / 24},
		{gametest.Named(t, "signalling", 3), 0},
	}
	gaps := map[cfr.Algorithm]float64{
		cfr.PredictivePlus: 1e-4, cfr.Discounted: 1e-3, cfr.RegretMatchingPlus: 1e-3, cfr.RegretMatching: 1e-2, cfr.MultiplicativeWeights: 5e-2,
	}
	forEachAlgorithm(t, func(t *testing.T, algorithm cfr.Algorithm) {
		for _, g := range games {
			form, dags := gametest.Build(t, g.match)
			lower, upper := run(t, form, dags, algorithm, 2000).Bounds()
			lower, upper = lower*form.Unit(), upper*form.Unit()
			if !(lower <= g.value+1e-12 && g.value-1e-12 <= upper && upper-lower <= gaps[algorithm]) {
				t.Errorf("bounds %v and %v, want %v between them and a gap under %v", lower, upper, g.value, gaps[algorithm])
			}
		}
	})
}

func TestIterationsDoNotAllocate(t *testing.T) {
	form, dags := gametest.Build(t, gametest.Named(t, "3K6", 3))
	forEachAlgorithm(t, func(t *testing.T, algorithm cfr.Algorithm) {
		// The outboxes grow to their size in the first iterations.
		solver := run(t, form, dags, algorithm, 30)
		iterate := func() {
			solver.Step()
			solver.Bounds()
		}
		if allocations := testing.AllocsPerRun(10, iterate); allocations != 0 {
			t.Errorf("%v allocations an iteration", allocations)
		}
	})
}

func TestIteratesDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	// This game's layers are wide enough to be split.
	form, dags := gametest.Build(t, gametest.Named(t, "3K6", 3))
	forEachAlgorithm(t, func(t *testing.T, algorithm cfr.Algorithm) {
		outcome := func(cores int) []float64 {
			runtime.GOMAXPROCS(cores)
			solver := run(t, form, dags, algorithm, 15)
			lower, upper := solver.Bounds()
			maxFlows, _ := solver.Average(game.Max)
			minFlows, _ := solver.Average(game.Min)
			return slices.Concat(maxFlows, minFlows, []float64{lower, upper})
		}
		alone := outcome(1)
		for _, cores := range []int{2, 5} {
			if !slices.Equal(outcome(cores), alone) {
				t.Errorf("%d cores give other iterates than one", cores)
			}
		}
	})
}

func TestPrunedStillCloses(t *testing.T) {
	form, dags := gametest.Build(t, gametest.Named(t, "3K4", 3))
	run := cfr.NewPruned(form, dags, nil) //nolint:staticcheck // Released programs may call it.
	for range 30 {
		run.Epoch(t.Context())
	}
	lower, upper := run.Play(game.Max).Utility*form.Unit(), -run.Play(game.Min).Utility*form.Unit()
	if lower > -1./24 || upper < -1./24 || run.RelativeGap() > 1e-3 {
		t.Errorf("after %d steps: [%v, %v]", run.Iterations(), lower, upper)
	}
	play := run.Play(game.Max)
	if _, err := play.Part.Round(play.Flows); err != nil {
		t.Error(err)
	}
}
