package belief_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/internal/solver/belief"
	"tmecor/internal/testkit/gametest"
	"tmecor/seqform"
)

const ample = 1 << 30

var one = big.NewInt(1)

// kinds of utility. Between them they have exact ties, whole regions of no gain,
// and differences far below what 64 bits hold.
var kinds = []func(random *rand.Rand) *big.Int{
	func(random *rand.Rand) *big.Int { return big.NewInt(random.Int64N(3) - 1) },
	func(random *rand.Rand) *big.Int { return big.NewInt(random.Int64N(2001) - 1000) },
	func(random *rand.Rand) *big.Int { return big.NewInt(random.Int64N(10) / 9 * (random.Int64N(5) - 2)) },
	func(random *rand.Rand) *big.Int {
		huge := new(big.Int).Lsh(big.NewInt(random.Int64N(3)-1), 100)
		return huge.Add(huge, big.NewInt(random.Int64N(21)-10))
	},
	func(random *rand.Rand) *big.Int {
		return new(big.Int).Lsh(big.NewInt(random.Int64N(3)-1), random.UintN(4)*700)
	},
}

// draw returns utilities of one kind. An odd denominator leaves few gains exact.
func draw(seed uint64, tree *seqform.Tree) (numerators []big.Int, denominator *big.Int) {
	random := rand.New(rand.NewPCG(seed, 1))
	numerators = make([]big.Int, tree.NumSequences())
	for s := range numerators {
		if tree.Paid(seqform.Sequence(s)) {
			numerators[s].Set(kinds[seed%uint64(len(kinds))](random))
		}
	}
	return numerators, big.NewInt(1 + 2*random.Int64N(2))
}

func total(numerators []big.Int, plan []seqform.Sequence) *big.Int {
	sum := new(big.Int)
	for _, s := range plan {
		sum.Add(sum, &numerators[s])
	}
	return sum
}

func newSearch(t *testing.T, tree *seqform.Tree, maxBytes int64) *belief.Search {
	pool := parallel.NewPool()
	t.Cleanup(pool.Close)
	return belief.NewSearch(belief.NewOutline(tree), pool, maxBytes)
}

func TestExactResponseIsTheBestPlan(t *testing.T) {
	belief.ForkAlways(t)
	for seed := range uint64(150) {
		shape := gametest.Shape{Players: [2]int{1 + int(seed%3), 1}, Infosets: [2]int{9, 1}, Depth: 4 + int(seed/3%3), HiddenOrder: seed%4 == 0}
		match := gametest.Random(seed, shape)
		tree := gametest.Must(seqform.New(t.Context(), match)).Trees[game.Max]
		var plans [][]seqform.Sequence
		for _, actions := range gametest.PurePlans(match, game.Max) {
			plans = append(plans, belief.PlanOf(tree, actions))
		}
		// One search serves them all, so each starts from the last one's memo.
		search := newSearch(t, tree, ample)
		for round := range uint64(2 * len(kinds)) {
			numerators, denominator := draw(100*seed+round/2+50*(round%2), tree)
			search.SetExactUtilities(numerators, denominator)
			known := [][]seqform.Sequence{nil, plans[int(round)%len(plans)]}[round%2]
			got := gametest.Must(search.ExactResponse(t.Context(), belief.Unlimited, known))
			if !slices.ContainsFunc(plans, func(plan []seqform.Sequence) bool { return slices.Equal(plan, got) }) {
				t.Fatalf("seed %d: %v is no plan", seed, got)
			}
			earned := total(numerators, got)
			for _, plan := range plans {
				if total(numerators, plan).Cmp(earned) > 0 {
					t.Fatalf("seed %d, round %d: %v earns more than %v", seed, round, plan, got)
				}
			}
			if bound := search.ExactFirstBound(); bound.Cmp(earned) < 0 || tree.PerfectRecall() && bound.Cmp(earned) != 0 {
				t.Fatalf("seed %d, round %d: the first bound is %v, and the best plan earns %v", seed, round, bound, earned)
			}
		}
	}
}

func TestExactResponseEqualsTheWholeDAG(t *testing.T) {
	belief.ForkAlways(t)
	for name, minimiser := range map[string]int{"3K5": 3, "4K5": 4, "3L133": 2, "3D3": 3} {
		form, dags := gametest.Build(t, gametest.Named(t, name, minimiser))
		tree := form.Trees[game.Max]
		search := newSearch(t, tree, ample)
		for seed := range uint64(2 * len(kinds)) {
			numerators, denominator := draw(seed, tree)
			// Small changes leave the old values as tight bounds, which must still be true ones.
			for change := range 3 {
				numerators = slices.Clone(numerators)
				for s := change; s < len(numerators) && change > 0; s += 37 {
					if tree.Paid(seqform.Sequence(s)) {
						numerators[s] = *new(big.Int).Add(&numerators[s], one)
					}
				}
				search.SetExactUtilities(numerators, denominator)
				got := total(numerators, gametest.Must(search.ExactResponse(t.Context(), belief.Unlimited, nil)))
				if want := dags[game.Max].Respond(nil, numerators).Utility; got.Cmp(want) != 0 {
					t.Errorf("%s, seed %d, change %d: got %v, want %v", name, seed, change, got, want)
				}
			}
		}
	}
}

// hardSearch returns utilities that take a long search, and the best that they allow.
func hardSearch(t *testing.T) (tree *seqform.Tree, numerators []big.Int, best *big.Int) {
	form, dags := gametest.Build(t, gametest.Named(t, "3L143", 3))
	tree = form.Trees[game.Max]
	numerators, _ = draw(1, tree)
	return tree, numerators, dags[game.Max].Respond(nil, numerators).Utility
}

func TestSmallMemo(t *testing.T) {
	tree, numerators, want := hardSearch(t)
	roomy := newSearch(t, tree, ample)
	roomy.SetExactUtilities(numerators, one)
	gametest.Must(roomy.ExactResponse(t.Context(), belief.Unlimited, nil))

	tight := newSearch(t, tree, roomy.Bytes()/2)
	tight.SetExactUtilities(numerators, one)
	if got := total(numerators, gametest.Must(tight.ExactResponse(t.Context(), belief.Unlimited, nil))); got.Cmp(want) != 0 {
		t.Errorf("with half the memo: got %v, want %v", got, want)
	}
	if tight.Bytes() > tight.MaxBytes*5/4 {
		t.Errorf("the memo has %d bytes, of %d allowed", tight.Bytes(), tight.MaxBytes)
	}

	hopeless := newSearch(t, tree, 1<<10)
	hopeless.SetExactUtilities(numerators, one)
	if _, err := hopeless.ExactResponse(t.Context(), belief.Unlimited, nil); !errors.Is(err, belief.ErrMemoFull) {
		t.Errorf("with a 1 KiB memo: %v", err)
	}
}

func TestPausedSearchIsTheSameOnAnyCores(t *testing.T) {
	belief.ForkAlways(t)
	tree, numerators, want := hardSearch(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first string
	for _, cores := range []int{1, 2, 5} {
		runtime.GOMAXPROCS(cores)
		search := newSearch(t, tree, 1<<20)
		search.SetExactUtilities(numerators, big.NewInt(3))
		var work []int64
		plan, err := []seqform.Sequence(nil), belief.ErrOverBudget
		for budget := int64(50_000); errors.Is(err, belief.ErrOverBudget); budget += budget / 4 {
			plan, err = search.ExactResponse(t.Context(), budget, nil)
			work = append(work, search.Work(), search.Bytes())
		}
		if got := total(numerators, plan); err != nil || got.Cmp(want) != 0 || len(work) < 6 {
			t.Fatalf("on %d cores: got %v and %v after %v, want %v after some pauses", cores, got, err, work, want)
		}
		if course := fmt.Sprint(work, plan); first == "" {
			first = course
		} else if course != first {
			t.Errorf("on %d cores the search went otherwise than on one", cores)
		}
	}
}

func TestPartialComesToHoldTheBestResponse(t *testing.T) {
	form, dags := gametest.Build(t, gametest.Named(t, "3L133", 3))
	tree := form.Trees[game.Max]
	partial := belief.NewPartial(newSearch(t, tree, ample))
	for round := range uint64(6) {
		numerators, _ := draw(1+5*round, tree)
		utility := make([]float64, len(numerators))
		for s := range utility {
			utility[s] = float64(numerators[s].Int64())
		}
		want := float64(dags[game.Max].Respond(nil, numerators).Utility.Int64())
		if round%2 == 0 {
			partial.SetUtilities(utility)
			partial.Evaluate()
			if got := gametest.Must(partial.Respond(t.Context(), belief.Unlimited, belief.Focus{})); got != want {
				t.Errorf("round %d: the response earns %v, not %v", round, got, want)
			}
			gametest.Must(partial.KeepBest(t.Context()))
		} else {
			partial.SetExactUtilities(numerators, one)
			if err := partial.KeepExactBest(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		if got := partial.Evaluate(); got != want {
			t.Errorf("round %d: the kept actions earn %v, not %v", round, got, want)
		}
		other := belief.NewPartial(newSearch(t, tree, ample))
		other.KeepPlans(partial.BestKeptPlan())
		other.SetUtilities(utility)
		if got := other.Evaluate(); got != want {
			t.Errorf("round %d: the best kept plan alone earns %v, not %v", round, got, want)
		}
	}
	before := partial.Snapshot().Size()
	if partial.KeepAll(t.Context(), 100) || partial.Snapshot().Size() != before {
		t.Errorf("a whole DAG over its limit left %d edges of %d", partial.Snapshot().Size(), before)
	}
	if !partial.KeepAll(t.Context(), math.MaxInt-1) || partial.Snapshot().Size() <= before {
		t.Errorf("the whole DAG has %d edges, and a part %d", partial.Snapshot().Size(), before)
	}
}
