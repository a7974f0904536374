package lp

import (
	"tmecor/game"
	"tmecor/internal/bitset"
	"tmecor/lp/exact"
	"tmecor/tbdag"
)

// sideBasis is one team's part of a basis, in terms of its whole DAG, so that it
// outlasts the program. For Max a column is used when it is basic, and a row is
// slack when its slack is. For Min, whose constraints are dualised, it is the
// other way round.
type sideBasis struct {
	// used holds the used actions, and those that had no alternative.
	used              bitset.Set[tbdag.Edge]
	unusedSums, slack bitset.Set[tbdag.Vertex]
	// The first column and row stand for the root's inflow, and keep their marks as they are.
	rootColumn, rootRow bool
}

// marks returns where a basis keeps the marks for a side's columns and rows.
func (s *Saddle) marks(basis *exact.Basis, side game.Side) (columns, rows []bool) {
	maxColumns, minColumns := len(s.Polytopes[game.Max].Implied), len(s.Polytopes[game.Min].Implied)
	if side == game.Max {
		return basis.Cols[:maxColumns], basis.Rows[minColumns:]
	}
	return basis.Rows[:minColumns], basis.Cols[maxColumns:]
}

// origins returns the vertex of the whole DAG for each of the latest restriction's.
func (t *team) origins() []tbdag.Vertex {
	origins := make([]tbdag.Vertex, t.part.NumVertices())
	for e, child := range t.part.Child {
		origins[child] = t.dag.Child[t.original[e]]
	}
	return origins
}

// remember keeps the side's part of a basis of the latest program.
func (t *team) remember(saddle *Saddle, basis *exact.Basis) {
	columns, rows := saddle.marks(basis, t.side)
	polytope, origins, on := saddle.Polytopes[t.side], t.origins(), t.side == game.Max
	t.basis = &sideBasis{
		used:       bitset.New[tbdag.Edge](t.dag.NumEdges()),
		unusedSums: bitset.New[tbdag.Vertex](t.dag.NumVertices()),
		slack:      bitset.New[tbdag.Vertex](t.dag.NumVertices()),
	}
	for e, c := range polytope.Action {
		if c == tbdag.NoColumn || columns[c] == on {
			t.basis.used.Add(t.original[e])
		}
	}
	t.basis.rootColumn, t.basis.rootRow = columns[0], rows[0]
	for r, row := range polytope.Rows[1:] {
		if rows[r+1] == on {
			t.basis.slack.Add(origins[row.Vertex])
		}
		if polytope.Implied[row.First] && columns[row.First] != on {
			t.basis.unusedSums.Add(origins[row.Vertex])
		}
	}
}

// recall fills in the side's part of a basis for a program that has grown. Each
// new row brings one used column, so the count of basic variables stays right.
func (t *team) recall(saddle *Saddle, basis *exact.Basis) {
	columns, rows := saddle.marks(basis, t.side)
	polytope, origins, on := saddle.Polytopes[t.side], t.origins(), t.side == game.Max
	for e, c := range polytope.Action {
		if c != tbdag.NoColumn {
			columns[c] = t.basis.used.Has(t.original[e]) == on
		}
	}
	columns[0], rows[0] = t.basis.rootColumn, t.basis.rootRow
	for r, row := range polytope.Rows[1:] {
		rows[r+1] = t.basis.slack.Has(origins[row.Vertex]) == on
		if polytope.Implied[row.First] {
			columns[row.First] = t.basis.unusedSums.Has(origins[row.Vertex]) != on
		}
	}
}
