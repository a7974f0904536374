package reductions

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tmecor/reductions/dimacs"
)

const corpus = "../../shared/corpus"

// countWays returns the number of models of a plain formula, or for a quantified
// one a number that is 0 exactly when it is false. It shares nothing with search.
func countWays(clauses [][]int, order []int, universal map[int]bool) int {
	if slices.ContainsFunc(clauses, func(clause []int) bool { return len(clause) == 0 }) {
		return 0
	}
	if len(order) == 0 {
		return 1
	}
	var ways [2]int
	for i, literal := range []int{order[0], -order[0]} {
		var rest [][]int
		for _, clause := range clauses {
			if !slices.Contains(clause, literal) {
				rest = append(rest, slices.DeleteFunc(slices.Clone(clause), func(l int) bool { return l == -literal }))
			}
		}
		ways[i] = countWays(rest, order[1:], universal)
	}
	if universal[order[0]] {
		return min(ways[0], ways[1])
	}
	return ways[0] + ways[1]
}

// WaysOf is countWays for a formula. The external tests share it.
func WaysOf(f *dimacs.Formula) int {
	var bound, free []int
	universal := map[int]bool{}
	for _, block := range f.Prefix {
		for _, v := range block.Variables {
			bound, universal[v] = append(bound, v), block.Universal
		}
	}
	for v := 1; v <= f.Variables; v++ {
		if !slices.Contains(bound, v) {
			free = append(free, v)
		}
	}
	return countWays(f.Clauses, append(free, bound...), universal)
}

func TestCorpus(t *testing.T) {
	index, err := os.ReadFile(filepath.Join(corpus, "INDEX.tsv"))
	if err != nil {
		t.Skipf("the corpus is absent: %v", err)
	}
	rows := 0
	for line := range strings.Lines(string(index)) {
		if fields := strings.Split(line, "\t"); strings.HasPrefix(line, "dimacs/") {
			rows++
			t.Run(fields[0], func(t *testing.T) { checkCorpusRow(t, filepath.Join(corpus, fields[0]), fields[1]) })
		}
	}
	if rows == 0 {
		t.Error("the corpus lists no DIMACS files")
	}
}

func checkCorpusRow(t *testing.T, path, want string) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	f, notices, err := dimacs.ReadFormula(file, path)
	if err != nil || notices != nil {
		t.Fatal(notices, err)
	}
	ways := WaysOf(f)
	if f.Prefix != nil {
		if got := strings.ToUpper(fmt.Sprint(ways > 0)); got != want {
			t.Errorf("the formula read is %s, want %s", got, want)
		}
		// The corpus's formulas have more alternations than the game takes.
		if _, err := QBF(t.Context(), f, QBFOptions{}); err == nil || !strings.Contains(err.Error(), "exists-forall-exists") {
			t.Errorf("got %v, want a refusal that names the prefix", err)
		}
		return
	}
	got, answer := "UNSAT", unsatisfiable
	if ways > 0 {
		got, answer = fmt.Sprintf("SAT models=%d", ways), satisfiable
	}
	instance, err := SAT(t.Context(), f, SATOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got != want || instance.Expected.Answer != answer {
		t.Errorf("the formula read is %s and its game says %s, want %s", got, instance.Expected.Answer, want)
	}
}
