package belief_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"tmecor/game"
	"tmecor/internal/solver/belief"
	"tmecor/internal/testkit/gametest"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// Each round changes few gains, prunes at random and then extends, all before one new snapshot.
func TestForecastsAndPruningKeepAPartialSound(t *testing.T) {
	form, dags := gametest.Build(t, gametest.Named(t, "3L133", 3))
	tree, opposing := form.Trees[game.Max], form.Trees[game.Min]
	partial, random := belief.NewPartial(newSearch(t, tree, ample)), rand.New(rand.NewPCG(1, 2))
	partial.SetUtilities(form.Utilities(game.Max, opposing.Uniform()))
	sparse := 0
	for round := range 30 {
		weights := make([]float64, opposing.NumSequences())
		for range 20 {
			s := seqform.Sequence(random.IntN(len(weights) * (round + 1) / 30))
			weight := random.Float64()
			weights[s] += weight
			partial.Suffer(form.Payoffs[game.Min], s, weight)
		}
		if partial.Forecast(0) < tree.NumSequences()/2 {
			sparse++
		}
		before := partial.Snapshot()
		dropped := make([]bool, len(before.Edges))
		for at := range before.Beliefs {
			if first, count := before.FirstEdge[at], before.FirstEdge[at+1]-before.FirstEdge[at]; count > 1 {
				dropped[first+random.Int32N(count)] = random.IntN(3) == 0
			}
		}
		partial.Prune(dropped)
		partial.Evaluate()
		found := gametest.Must(partial.Respond(t.Context(), belief.Unlimited, belief.Focus{}))
		gametest.Must(partial.KeepBest(t.Context()))

		want := tbdag.NewResponder(dags[game.Max]).Values(nil, form.Utilities(game.Max, weights))[tbdag.Root]
		if kept := partial.Evaluate(); math.Abs(found-want) > 1e-9 || math.Abs(kept-want) > 1e-9 {
			t.Fatalf("round %d: the search finds %v and the kept actions earn %v, not %v", round, found, kept, want)
		}
		after := partial.Snapshot()
		for at := range after.Beliefs {
			if after.FirstEdge[at] == after.FirstEdge[at+1] {
				t.Fatalf("round %d: a belief has no action", round)
			}
		}
	}
	if sparse < 5 {
		t.Errorf("only %d forecasts left most answers out", sparse)
	}
}
