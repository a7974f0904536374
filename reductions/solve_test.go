package reductions_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"tmecor"
	"tmecor/game"
	"tmecor/reductions"
	"tmecor/reductions/dimacs"
	"tmecor/verify"
)

// tester is what testing.T and rapid.T share.
type tester interface {
	Context() context.Context
	Fatalf(format string, args ...any)
	Helper()
}

// built unwraps a constructor's results: built(t)(reductions.SAT(...)).
func built(t tester) func(*reductions.Instance, error) *reductions.Instance {
	return func(instance *reductions.Instance, err error) *reductions.Instance {
		t.Helper()
		if err != nil {
			t.Fatalf("%v", err)
		}
		return instance
	}
}

// prove solves and checks the game, and insists that its value was predicted exactly.
func prove(t tester, instance *reductions.Instance) *tmecor.Result {
	t.Helper()
	title := instance.Match.Header().Title
	result, err := tmecor.Solve(t.Context(), instance.Match, tmecor.Options{})
	if err != nil {
		t.Fatalf("%s: %v", title, err)
	}
	if _, err := verify.Check(t.Context(), instance.Match, result.Certificate()); err != nil {
		t.Fatalf("%s: %v", title, err)
	}
	if got := result.Value().RatString(); got != instance.Expected.String() {
		t.Fatalf("%s: the value is %s, and %s was predicted", title, got, instance.Expected)
	}
	return result
}

// proveAndDecode returns the witness, or nil if the value rules one out.
func proveAndDecode(t tester, instance *reductions.Instance) []int {
	t.Helper()
	result := prove(t, instance)
	decoded, err := instance.Decode(t.Context(), result.Certificate().Claims[game.Max].Strategy)
	if err != nil || decoded.Witness == instance.RulesOutWitness(result.Upper) {
		t.Fatalf("%s: at value %s, decoded %+v, %v", instance.Match.Header().Title, result.Upper.RatString(), decoded, err)
	}
	if !decoded.Witness {
		return nil
	}
	return decoded.Candidate
}

func satisfies(assignment []int, f *dimacs.Formula) bool {
	return !slices.ContainsFunc(f.Clauses, func(clause []int) bool {
		return !slices.ContainsFunc(clause, func(literal int) bool { return slices.Contains(assignment, literal) })
	})
}

func formula(t tester, r reductions.RandomFormula) *dimacs.Formula {
	t.Helper()
	f, _, err := r.Generate()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return f
}

// answers collects the answers of a test's instances, which must not be one-sided.
type answers map[string]bool

func (a answers) want(t *testing.T, count int) {
	t.Helper()
	if len(a) != count {
		t.Errorf("the instances gave the answers %v; want %d different ones", a, count)
	}
}

func checkSAT(t tester, f *dimacs.Formula, chooserFirst bool) string {
	instance := built(t)(reductions.SAT(t.Context(), f, reductions.SATOptions{ChooserFirst: chooserFirst}))
	witness := proveAndDecode(t, instance)
	if (witness != nil) != (instance.Expected.Answer == "satisfiable") || witness != nil && !satisfies(witness, f) {
		t.Fatalf("%v is %s, and decodes to %v", f, instance.Expected.Answer, witness)
	}
	return instance.Expected.Answer
}

func TestRandomSAT(t *testing.T) {
	seen := answers{}
	for seed := range uint64(12) {
		seen[checkSAT(t, formula(t, reductions.RandomFormula{Variables: 7, Clauses: 38, Seed: seed}), false)] = true
	}
	seen.want(t, 2)
}

func TestSATWithAnyClausesAndEitherPlayerFirst(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkSAT(t, reductions.DrawFormula(t, 4, 6, 5), rapid.Bool().Draw(t, "chooser first"))
	})
}

func TestRandomClique(t *testing.T) {
	seen := answers{}
	for seed := range uint64(20) {
		k := 1 + int(seed%4)
		g, _, err := reductions.RandomGraph{Vertices: 3 + int(seed%3), Density: 0.6, K: k, Seed: seed}.Generate()
		if err != nil {
			t.Fatal(err)
		}
		instance := built(t)(reductions.Clique(t.Context(), g, reductions.CliqueOptions{K: k}))
		seen[instance.Expected.Answer] = true
		witness := proveAndDecode(t, instance)
		if (len(witness) == k) != (instance.Expected.Answer == "clique") {
			t.Errorf("%v has %s of %d, and decodes to %v", g, instance.Expected.Answer, k, witness)
		}
		for i, v := range witness {
			if slices.ContainsFunc(witness[:i], func(u int) bool { return !slices.Contains(g.Edges, [2]int{u, v}) }) {
				t.Errorf("%v is no clique of %v", witness, g)
			}
		}
	}
	seen.want(t, 2)
}

func checkLastSAT(t tester, f *dimacs.Formula, noChance bool) string {
	instance := built(t)(reductions.LastSAT(t.Context(), f, reductions.LastSATOptions{NoChance: noChance}))
	answer := "unsatisfiable"
	if witness := proveAndDecode(t, instance); witness != nil {
		if answer = "ends in 0"; witness[f.Variables-1] > 0 {
			answer = "ends in 1"
		}
		if !satisfies(witness, f) {
			t.Fatalf("%v does not satisfy %v", witness, f)
		}
	}
	if answer != instance.Expected.Answer {
		t.Fatalf("%v: decoding says %q, and %q was predicted", f, answer, instance.Expected.Answer)
	}
	return answer
}

func TestRandomLastSAT(t *testing.T) {
	for _, c := range []struct {
		variables, clauses int
		noChance           bool
	}{{1, 2, false}, {1, 2, true}, {2, 5, false}, {2, 5, true}, {3, 16, false}, {4, 22, false}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			seen := answers{}
			for seed := range uint64(12) {
				f := formula(t, reductions.RandomFormula{Variables: c.variables, Clauses: c.clauses, Seed: seed})
				seen[checkLastSAT(t, f, c.noChance)] = true
			}
			seen.want(t, 3)
		})
	}
}

func TestLargerLastSAT(t *testing.T) {
	checkLastSAT(t, formula(t, reductions.RandomFormula{Variables: 3, Clauses: 12, Planted: true}), true)
	checkLastSAT(t, formula(t, reductions.RandomFormula{Variables: 5, Clauses: 21, Planted: true}), false)
	if !testing.Short() {
		checkLastSAT(t, formula(t, reductions.RandomFormula{Variables: 6, Clauses: 26, Planted: true}), false)
	}
}

func TestLastSATWithAnyClauses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkLastSAT(t, reductions.DrawFormula(t, 2, 5, 3), false) })
	long := &dimacs.Formula{Variables: 4, Clauses: [][]int{{-1, -2, -3, -4}, {3}}}
	if answer := checkLastSAT(t, long, false); answer != "ends in 0" {
		t.Errorf("with a long clause: got %s", answer)
	}
}

func TestStructuralFamilies(t *testing.T) {
	for _, size := range [][3]int{{1, 2, 4}, {2, 2, 6}, {2, 3, 6}, {3, 4, 9}} {
		prove(t, built(t)(reductions.WorstCase(t.Context(), size[0], size[1], size[2])))
	}
	for cases := 2; cases <= 10; cases++ {
		prove(t, built(t)(reductions.Observations(t.Context(), cases)))
	}
	for rounds := 1; rounds <= 8; rounds++ {
		prove(t, built(t)(reductions.RepeatedSignalling(t.Context(), rounds)))
	}
}

func TestDAGsGrowAsThePaperSays(t *testing.T) {
	edges := func(instance *reductions.Instance, err error) int {
		return prove(t, built(t)(instance, err)).Edges[game.Max]
	}
	// The paper has about 1,000 edges at C = 16, against 30 million with public states.
	small, large := edges(reductions.Observations(t.Context(), 16)), edges(reductions.Observations(t.Context(), 32))
	if small > 1000 || large > 5*small {
		t.Errorf("observations: %d edges at 16 and %d at 32 is not quadratic", small, large)
	}
	small, large = edges(reductions.RepeatedSignalling(t.Context(), 4)), edges(reductions.RepeatedSignalling(t.Context(), 8))
	if 2*large > 5*small {
		t.Errorf("signalling: %d edges at 4 and %d at 8 is not linear", small, large)
	}
}

func TestDecodeFindsAWitnessInAMixture(t *testing.T) {
	f := &dimacs.Formula{Variables: 2, Clauses: [][]int{{1}, {-2}}}
	instance := built(t)(reductions.SAT(t.Context(), f, reductions.SATOptions{}))
	const x1, x2 = 0, 2 // The first clause's infoset comes between.
	plans := []game.Plan{
		{Rules: []game.Rule{{Infoset: x1, Action: 0}, {Infoset: x2, Action: 0}}},
		{Rules: []game.Rule{{Infoset: x1, Action: 1}, {Infoset: x2, Probabilities: []*big.Rat{big.NewRat(1, 2), big.NewRat(1, 2)}}}},
	}
	for weight, want := range [][]int{{-1, -2}, {1, -2}} {
		draw := game.Draw{{Weight: big.NewRat(int64(10-weight), 10), Plan: 0}, {Weight: big.NewRat(int64(weight), 10), Plan: 1}}
		decoded, err := instance.Decode(t.Context(), game.Strategy{Plans: append(plans, game.Plan{Draws: []game.Draw{draw}})})
		if err != nil || !slices.Equal(decoded.Candidate, want) || decoded.Witness != (weight > 0) {
			t.Errorf("at weight %d/10: got %+v, %v; want %v", weight, decoded, err, want)
		}
	}
	for _, bad := range [][]game.Plan{
		nil, {{Rules: []game.Rule{{Infoset: 9}}}}, {{Rules: []game.Rule{{Action: 2}}}}, {{Draws: []game.Draw{{}}}},
		{{Draws: []game.Draw{{{Weight: big.NewRat(1, 1), Plan: 0}}}}},
	} {
		if _, err := instance.Decode(t.Context(), game.Strategy{Plans: bad}); err == nil {
			t.Errorf("decoded the malformed strategy %v", bad)
		}
	}
}
