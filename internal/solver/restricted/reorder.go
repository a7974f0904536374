package restricted

import (
	"tmecor/internal/solver/ldl"
	"tmecor/tbdag"
)

// name is an unknown's, and outlasts its polytope.
type name struct {
	number int32
	// kind tells an action from a row or a row's sum, and one side from the other.
	kind int32
}

// Analyse comes between Begin and the rounds. It returns about what a step will cost in
// nanoseconds, or false if that is far over the limit.
func (n *Newton) Analyse(limit float64) (stepWork float64, ok bool) {
	names := n.names()
	domains := make([]int32, len(names))
	for i, name := range names {
		domains[i] = n.domains[name]
	}
	order, ok := ldl.MinimumDegree(n.conditions, domains, 3*limit, n.pool)
	if !ok {
		return 0, false
	}
	if n.factor = ldl.Analyse(n.conditions, order, 2*limit, n.pool); n.factor == nil {
		return 0, false
	}
	n.domains = make(map[name]int32, len(names))
	for i, domain := range n.factor.Domains() {
		n.domains[names[i]] = domain
	}
	return n.factor.Work, true
}

func (n *Newton) names() []name {
	const action, sum, row, rootFlow, root, kinds = 0, 1, 2, 3, 4, 5
	l := n.layout
	names := make([]name, l.size)
	for side, p := range n.polytopes {
		columns, rows, own := names[l.firstColumn[side]:], names[l.firstRow[side]:], int32(side*kinds)
		for r := range p.Rows {
			vertex := int32(p.Rows[r].Vertex)
			rows[r], columns[p.Rows[r].First] = name{vertex, own + row}, name{vertex, own + sum}
		}
		for e, c := range p.Action {
			if c != tbdag.NoColumn {
				columns[c] = name{int32(p.Snapshot.Edges[e]), own + action}
			}
		}
		rows[0], columns[0] = name{kind: own + root}, name{kind: own + rootFlow}
	}
	return names
}
