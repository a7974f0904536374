package reductions

import (
	"fmt"
	"slices"

	"tmecor/reductions/dimacs"
)

// maxRandomClauses is about three times what fits in a SAT game of MaxNodes.
const maxRandomClauses = 1_000_000

// RandomFormula describes a random formula. Each clause has three different
// variables, or all of them if there are fewer, with fair signs.
type RandomFormula struct {
	Variables, Clauses int
	// Universal, unless 0, makes the formula forall-exists with that many
	// universal variables, numbered first. Every clause then has an existential one.
	Universal int
	// Planted hides a witness. In a plain formula it is an assignment, and every
	// clause is drawn until that satisfies it. In a quantified one it assigns the
	// universal variables, and under it two of the clauses contradict each other.
	Planted bool
	Seed    uint64
}

// Generate returns the formula, which is always the same for the same
// description, and the planted literals if there are any.
func (r RandomFormula) Generate() (f *dimacs.Formula, planted []int, err error) {
	if err := r.check(); err != nil {
		return nil, nil, err
	}
	random := &splitMix{r.Seed}
	f = &dimacs.Formula{Variables: r.Variables}
	variables := make([]int, r.Variables)
	for i := range variables {
		variables[i] = i + 1
	}
	acceptable := func([]int) bool { return true }
	switch {
	case r.Universal > 0:
		f.Prefix = []dimacs.Block{{Universal: true, Variables: variables[:r.Universal]}, {Variables: variables[r.Universal:]}}
		acceptable = func(clause []int) bool { return variableOf(clause[len(clause)-1]) > r.Universal }
	case r.Planted:
		planted = random.signed(variables)
		acceptable = func(clause []int) bool { return countSatisfied([][]int{clause}, planted) == 1 }
	}
	for len(f.Clauses) < r.Clauses {
		if clause := random.signed(random.distinct(min(clauseWidth, r.Variables), r.Variables)); acceptable(clause) {
			f.Clauses = append(f.Clauses, clause)
		}
	}
	if r.Universal > 0 && r.Planted {
		planted = random.signed(variables[:r.Universal])
		plantConflict(f, planted, random)
	}
	return f, planted, nil
}

// maxRandomUniversal keeps redrawing clauses cheap. No QBF game of MaxNodes has half as many.
const maxRandomUniversal = 100

func (r RandomFormula) check() error {
	switch {
	case r.Variables < 1 || r.Variables > dimacs.MaxVariables:
		return fmt.Errorf("a random formula takes from 1 to %d variables, not %d", dimacs.MaxVariables, r.Variables)
	case r.Clauses < 0 || r.Clauses > maxRandomClauses:
		return fmt.Errorf("a random formula takes from 0 to %d clauses, not %d", maxRandomClauses, r.Clauses)
	case r.Universal < 0 || r.Universal >= r.Variables || r.Universal > maxRandomUniversal:
		return fmt.Errorf("a random formula of %d variables takes at most %d universal ones, not %d",
			r.Variables, min(r.Variables-1, maxRandomUniversal), r.Universal)
	case r.Universal > 0 && r.Planted && r.Clauses < 2:
		return fmt.Errorf("planting a refutation needs at least 2 clauses, not %d", r.Clauses)
	}
	return nil
}

func (s *splitMix) signed(variables []int) []int {
	literals := slices.Clone(variables)
	for i, variable := range variables {
		literals[i] = literalOf(variable, s.below(2))
	}
	return literals
}

// plantConflict replaces two clauses by ones that, under the universal literals,
// force an existential variable both ways.
func plantConflict(f *dimacs.Formula, universal []int, random *splitMix) {
	forced := len(universal) + 1 + random.below(f.Variables-len(universal))
	for action, number := range random.distinct(2, len(f.Clauses)) {
		var clause []int
		for _, v := range random.distinct(min(clauseWidth-1, len(universal)), len(universal)) {
			clause = append(clause, -universal[v-1])
		}
		f.Clauses[number-1] = append(clause, literalOf(forced, action))
	}
}

// RandomGraph describes a graph in which each pair of vertices is an edge with
// probability Density.
type RandomGraph struct {
	Vertices int
	Density  float64
	// K is the size of the clique that will be asked for, and Planted adds one.
	K       int
	Planted bool
	Seed    uint64
}

// Generate returns the graph, which is always the same for the same description,
// and the planted clique if there is one. It refuses a graph whose game would be
// too large.
func (r RandomGraph) Generate() (g *dimacs.Graph, planted []int, err error) {
	if _, err := cliqueTitle(r.Vertices, r.K); err != nil {
		return nil, nil, err
	}
	if !(r.Density >= 0 && r.Density <= 1) {
		return nil, nil, fmt.Errorf("the density must be from 0 to 1, not %v", r.Density)
	}
	random := &splitMix{r.Seed}
	if r.Planted {
		if r.K > r.Vertices {
			return nil, nil, fmt.Errorf("a clique of %d cannot be planted among %d vertices", r.K, r.Vertices)
		}
		planted = random.distinct(r.K, r.Vertices)
	}
	g = &dimacs.Graph{Vertices: r.Vertices}
	for u := 1; u <= r.Vertices; u++ {
		for v := u + 1; v <= r.Vertices; v++ {
			if random.fraction() < r.Density || slices.Contains(planted, u) && slices.Contains(planted, v) {
				g.Edges = append(g.Edges, [2]int{u, v})
			}
		}
	}
	return g, planted, nil
}
