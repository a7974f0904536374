package restricted

import (
	"tmecor/game"
	"tmecor/internal/solver/ldl"
)

// signs makes the two sides' conditions one symmetric matrix.
var signs = [2]float64{game.Max: 1, game.Min: -1}

// layout numbers the unknowns of an equilibrium: a flow for each column of the
// polytopes, and then a value for each row.
type layout struct {
	firstColumn, firstRow [2]int32
	columns, size         int32
}

func newLayout(p [2]*Polytope) layout {
	var l layout
	for side := range p {
		l.firstColumn[side], l.columns = l.columns, l.columns+int32(len(p[side].Implied))
	}
	l.size = l.columns
	for side := range p {
		l.firstRow[side], l.size = l.size, l.size+int32(len(p[side].Rows))
	}
	return l
}

// conditions returns the matrix of an equilibrium's equations. Times its side's sign,
// a column's line gives what it falls short of its row's value, and a row's line what
// flows out less what flows in.
func (l layout) conditions(p [2]*Polytope, payoffs *sparse) *ldl.Matrix {
	start := make([]int32, l.size+2)
	counts := start[2:]
	for c := range p[game.Max].Implied {
		counts[c] = payoffs.start[c+1] - payoffs.start[c]
	}
	for _, c := range payoffs.index {
		counts[l.firstColumn[game.Min]+c]++
	}
	l.eachFlow(p, func(row, column int32, _ float64) {
		counts[row]++
		counts[column]++
	})
	for i := range l.size {
		start[i+2] += start[i+1]
	}
	entries := start[l.size+1]
	m := &ldl.Matrix{Start: start[:l.size+1], Index: make([]int32, entries), Value: make([]float64, entries)}
	add := func(i, j int32, value float64) {
		m.Index[start[i+1]], m.Value[start[i+1]] = j, value
		m.Index[start[j+1]], m.Value[start[j+1]] = i, value
		start[i+1]++
		start[j+1]++
	}
	for c := range int32(len(p[game.Max].Implied)) {
		for k := payoffs.start[c]; k < payoffs.start[c+1]; k++ {
			add(c, l.firstColumn[game.Min]+payoffs.index[k], -payoffs.amount[k])
		}
	}
	l.eachFlow(p, add)
	return m
}

// eachFlow visits the entries of the flow constraints.
func (l layout) eachFlow(p [2]*Polytope, visit func(row, column int32, value float64)) {
	for side, sign := range signs {
		for r, row := range p[side].Rows {
			for _, c := range row.Inflow {
				visit(l.firstRow[side]+int32(r), l.firstColumn[side]+int32(c), -sign)
			}
			for c := row.First; c < row.End; c++ {
				visit(l.firstRow[side]+int32(r), l.firstColumn[side]+int32(c), sign)
			}
		}
	}
}

const flowKind, valueKind = 0, 1

// locate says whose an unknown is, and of which kind.
func (l layout) locate(i int32) (side game.Side, kind int) {
	first := l.firstColumn
	if i >= l.columns {
		first, kind = l.firstRow, valueKind
	}
	if i >= first[game.Min] {
		return game.Min, kind
	}
	return game.Max, kind
}
