package reductions_test

import (
	"io"
	"strings"
	"testing"

	"tmecor/reductions"
	"tmecor/reductions/dimacs"
)

// People publish seeds, so these texts must never change.
func TestSeedsArePinned(t *testing.T) {
	graph, _, err := reductions.RandomGraph{Vertices: 6, Density: 0.3, K: 3, Planted: true, Seed: 7}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		source interface{ Write(io.Writer) error }
		want   string
	}{
		{formula(t, reductions.RandomFormula{Variables: 9, Clauses: 3, Seed: 7}),
			"p cnf 9 3\n1 -4 -9 0\n-2 -3 5 0\n5 -8 9 0\n"},
		{formula(t, reductions.RandomFormula{Variables: 9, Clauses: 3, Planted: true, Seed: 7}),
			"p cnf 9 3\n1 4 9 0\n3 5 8 0\n1 -4 -9 0\n"},
		{formula(t, reductions.RandomFormula{Variables: 5, Universal: 3, Clauses: 3, Planted: true, Seed: 7}),
			"p cnf 5 3\na 1 2 3 0\ne 4 5 0\n2 -3 -4 0\n-1 2 4 0\n-1 -3 5 0\n"},
		{graph,
			"p edge 6 6\ne 1 3\ne 1 4\ne 1 6\ne 2 3\ne 2 5\ne 3 6\n"},
	} {
		var text strings.Builder
		if err := c.source.Write(&text); err != nil || text.String() != c.want {
			t.Errorf("got %q, %v; want %q", text.String(), err, c.want)
		}
	}
}

func TestPlantedSolutionsAreSolutions(t *testing.T) {
	for seed := range uint64(30) {
		n := 2 + int(seed%6)
		f, planted, err := reductions.RandomFormula{Variables: n, Clauses: 80, Planted: true, Seed: seed}.Generate()
		if err != nil || !satisfies(planted, f) {
			t.Errorf("seed %d: planted %v in %v, %v", seed, planted, f, err)
		}
		f = formula(t, reductions.RandomFormula{Variables: n, Universal: n / 2, Clauses: 3, Planted: true, Seed: seed})
		if reductions.WaysOf(f) != 0 {
			t.Errorf("seed %d: %v is true", seed, f)
		}
		g, _, err := reductions.RandomGraph{Vertices: 9, Density: 0.1, K: n, Planted: true, Seed: seed}.Generate()
		if err != nil {
			t.Fatal(err)
		}
		if e := built(t)(reductions.Clique(t.Context(), g, reductions.CliqueOptions{K: n})).Expected; e.Answer != "clique" {
			t.Errorf("seed %d: %v has %s of %d", seed, g, e.Answer, n)
		}
	}
}

func TestRefusals(t *testing.T) {
	ctx := t.Context()
	failure := func(_ *reductions.Instance, err error) error { return err }
	unit, path := &dimacs.Formula{Variables: 1, Clauses: [][]int{{1}}}, &dimacs.Graph{Vertices: 3, Edges: [][2]int{{1, 2}}}
	quantified := formula(t, reductions.RandomFormula{Variables: 6, Universal: 3, Clauses: 6})
	for _, c := range []struct {
		err  error
		want string
	}{
		{failure(reductions.SAT(ctx, quantified, reductions.SATOptions{})), "universal quantifiers"},
		{failure(reductions.SAT(ctx, &dimacs.Formula{Variables: 1, Clauses: [][]int{{2}}}, reductions.SATOptions{})), "literal 2"},
		{failure(reductions.SAT(ctx, unit, reductions.SATOptions{Planted: []int{-1}})), "planted solution is not"},
		{failure(reductions.Clique(ctx, path, reductions.CliqueOptions{K: 2, Planted: []int{1, 3}})), "planted solution is not"},
		{failure(reductions.Clique(ctx, path, reductions.CliqueOptions{})), "k of at least 1"},
		{failure(reductions.Clique(ctx, &dimacs.Graph{Vertices: 1, Edges: path.Edges}, reductions.CliqueOptions{K: 1})), "joins 1 and 2"},
		{failure(reductions.Clique(ctx, &dimacs.Graph{Vertices: 1000}, reductions.CliqueOptions{K: 10})), "100100101 nodes"},
		{failure(reductions.LastSAT(ctx, &dimacs.Formula{}, reductions.LastSATOptions{})), "at least 1 variable"},
		{failure(reductions.LastSAT(ctx, &dimacs.Formula{Variables: 100}, reductions.LastSATOptions{})), "127000001 nodes"},
		{failure(reductions.QBF(ctx, quantified, reductions.QBFOptions{NoChance: true})), "67493737 nodes"},
		{failure(reductions.WorstCase(ctx, 1<<30, 1<<30, 4)), "over the limit"},
		{failure(reductions.WorstCase(ctx, 1, 2, 3)), "depth from 4"},
		{failure(reductions.Observations(ctx, 1)), "at least 2"},
		{failure(reductions.Observations(ctx, 10_000)), "100069997 nodes"},
		{failure(reductions.RepeatedSignalling(ctx, 0)), "from 1 to"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want %q", c.err, c.want)
		}
	}
}
