package reductions_test

import (
	"math"
	"math/big"
	"testing"

	"tmecor"
	"tmecor/game"
	"tmecor/reductions"
	"tmecor/reductions/dimacs"
	"tmecor/verify"
)

// pureMaxMin enumerates every pure profile of a game whose moves are binary and
// whose only chance move is uniform, at the root.
func pureMaxMin(m *game.Match) *big.Rat {
	var infosets [2]int
	bit := make([]int, m.NumInfosets())
	for i := range bit {
		side := m.Side(game.Infoset(i))
		bit[i] = infosets[side]
		infosets[side]++
	}
	deals := m.Children(game.Root)
	payoff := func(plans [2]int) (total int64) {
		for _, n := range deals {
			for m.Kind(n) == game.Move {
				n = m.Children(n)[plans[m.Side(m.Infoset(n))]>>bit[m.Infoset(n)]&1]
			}
			total += m.Value(m.Outcome(n)).Num().Int64()
		}
		return total
	}
	best := int64(math.MinInt64)
	for plan := range 1 << infosets[game.Max] {
		worst := int64(math.MaxInt64)
		for reply := 0; reply < 1<<infosets[game.Min] && worst > best; reply++ {
			worst = min(worst, payoff([2]int{plan, reply}))
		}
		best = max(best, worst)
	}
	return big.NewRat(best, int64(len(deals)))
}

// checkUncorrelated has the checker confirm what the instance's strategy guarantees.
func checkUncorrelated(t *testing.T, instance *reductions.Instance, guarantee *big.Rat) {
	t.Helper()
	strategy, _ := instance.Uncorrelated()
	certificate := &verify.Certificate{Game: instance.Match.Hash(), Teams: instance.Match.Teams()}
	certificate.Claims[game.Max] = &verify.Claim{Strategy: strategy, Bound: guarantee}
	if _, err := verify.Check(t.Context(), instance.Match, certificate); err != nil {
		t.Error(err)
	}
	if decoded, err := instance.Decode(t.Context(), strategy); err != nil || !decoded.Witness {
		t.Errorf("decoded %+v, %v", decoded, err)
	}
}

func TestPureMaxMinDecidesQBF(t *testing.T) {
	formulas := []*dimacs.Formula{
		{Variables: 1, Clauses: [][]int{{1}, {-1}}},
		{Variables: 1, Clauses: [][]int{{1}}, Prefix: []dimacs.Block{{Universal: true, Variables: []int{1}}}},
		{Variables: 3, Clauses: [][]int{{1, -1, 2, 3}}, Prefix: []dimacs.Block{{Universal: true, Variables: []int{3}}, {Variables: []int{1, 2}}}},
	}
	for seed := range uint64(24) {
		sizes := [][2]int{{1, 1}, {1, 2}, {2, 1}, {2, 2}, {3, 2}, {2, 3}}[seed%6]
		formulas = append(formulas, formula(t, reductions.RandomFormula{
			Variables: sizes[0] + sizes[1], Universal: sizes[0], Clauses: 3 * sizes[1], Seed: seed}))
	}
	seen := answers{}
	for _, f := range formulas {
		instance := built(t)(reductions.QBF(t.Context(), f, reductions.QBFOptions{}))
		seen[instance.Expected.Answer] = true
		value, isFalse := pureMaxMin(instance.Match), reductions.WaysOf(f) == 0
		if _, ok := instance.Uncorrelated(); ok != isFalse || (value.Sign() > 0) != isFalse || value.Cmp(instance.Expected.Lower) < 0 {
			t.Errorf("%v (false: %v): the pure max-min is %s, and %+v was predicted", f, isFalse, value, instance.Expected)
		}
	}
	seen.want(t, 2)
}

// The refutation here is the only one, so its guarantee is the pure max-min, with chance or without.
func TestQBFWithoutChanceGuaranteesTheSame(t *testing.T) {
	f := &dimacs.Formula{Variables: 3, Clauses: [][]int{{-1, 2, 3}, {-1, 2, -3}},
		Prefix: []dimacs.Block{{Universal: true, Variables: []int{1, 2}}, {Variables: []int{3}}}}
	withChance := built(t)(reductions.QBF(t.Context(), f, reductions.QBFOptions{}))
	value := pureMaxMin(withChance.Match)
	checkUncorrelated(t, withChance, value)
	checkUncorrelated(t, built(t)(reductions.QBF(t.Context(), f, reductions.QBFOptions{NoChance: true})), value)
}

// Y can always copy X, but not when the maximisers hide X by tossing a shared coin. Variable 2
// then differs half the time, and is in 7 of the 8 deals: far above the threshold of 1/8.
func TestCorrelationDoesNotDecideQBF(t *testing.T) {
	f := &dimacs.Formula{Variables: 3, Clauses: [][]int{{1, -2}, {-1, 2}},
		Prefix: []dimacs.Block{{Universal: true, Variables: []int{1}}, {Variables: []int{2, 3}}}}
	instance := built(t)(reductions.QBF(t.Context(), f, reductions.QBFOptions{}))
	result, err := tmecor.Solve(t.Context(), instance.Match, tmecor.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if pure := pureMaxMin(instance.Match); pure.Sign() != 0 || result.Value().RatString() != "7/16" {
		t.Errorf("the pure max-min is %s and the value %s; want 0 and 7/16", pure, result.Value())
	}
}
