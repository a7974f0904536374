package restricted

import (
	"tmecor/internal/solver/ldl"
	"tmecor/tbdag"
)

const (
	// Finding an order of elimination costs as much as several steps. So an old one is tried
	// while under newShare of the unknowns are new, and under half as many as when one last
	// failed. It is kept if it adds under extraShare to a step.
	newShare, extraShare = 0.02, 0.25
)

// name is an unknown's, and outlasts its polytope.
type name struct {
	number int32
	// kind tells an action from a row or a row's sum, and one side from the other.
	kind int32
}

// namedOrder is an order of elimination that outlasts its polytopes.
type namedOrder struct {
	places  map[name]int32
	heights []int32
	work    float64
}

// Analyse comes between Begin and the rounds. It returns about what a step will cost in
// nanoseconds, or false if that is far over the limit.
func (n *Newton) Analyse(limit float64) (stepWork float64, ok bool) {
	names := n.names()
	most := int(newShare * float64(len(names)))
	if n.tooManyNew > 0 {
		most = min(most, n.tooManyNew/2)
	}
	if order, added := n.order.adapt(names, most); added <= most {
		if n.factor = ldl.Analyse(n.conditions, order, (1+extraShare)*n.order.work, n.pool); n.factor != nil {
			return n.factor.Work, true
		}
		n.tooManyNew = added
	}
	order, ok := ldl.MinimumDegree(n.conditions, 3*limit)
	if !ok {
		return 0, false
	}
	if n.factor = ldl.Analyse(n.conditions, order, 2*limit, n.pool); n.factor == nil {
		return 0, false
	}
	n.order = namedOrder{make(map[name]int32, len(names)), order.Heights, n.factor.Work}
	for place, i := range order.Rows {
		n.order.places[names[i]] = int32(place)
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

// adapt returns the order with the new unknowns last, and their number. It gives up past the most.
func (o namedOrder) adapt(names []name, most int) (order ldl.Ordering, count int) {
	// These hold each unknown plus 1.
	byPlace, added := make([]int32, len(o.heights)), []int32{}
	for i, name := range names {
		if place, known := o.places[name]; known {
			byPlace[place] = int32(i) + 1
		} else if added = append(added, int32(i)+1); len(added) > most {
			return order, len(added)
		}
	}
	order = ldl.Ordering{Rows: make([]int32, 0, len(names)), Heights: make([]int32, len(names))}
	for place, i := range append(byPlace, added...) {
		if i == 0 {
			continue
		}
		if place < len(o.heights) {
			order.Heights[len(order.Rows)] = o.heights[place]
		}
		order.Rows = append(order.Rows, i-1)
	}
	return order, len(added)
}
