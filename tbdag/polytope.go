package tbdag

import (
	"slices"

	"tmecor/seqform"
)

// Column identifies a variable of a Polytope.
type Column int32

// NoColumn stands for a quantity that is always zero or has no variable.
const NoColumn Column = -1

// Polytope is a DAG's flow constraints: the first column is 1, and in every
// other row the columns that flow out add up to those that flow in.
//
// There is a column for each action of a decision with a choice, and one for
// each sum of several columns that is used more than once. Everything else is
// substituted out.
type Polytope struct {
	// Rows lists each constraint. Rows[0] has the first column alone flow out.
	Rows []Row
	// Implied says of each column that it is a sum, so needs no bound of its own.
	Implied []bool
	// Action holds each edge's column.
	Action []Column
	// Sequence holds the column that equals each paid sequence's probability.
	Sequence []Column
}

// Row says that the columns from First up to End add up to those in Inflow.
type Row struct {
	Vertex     Vertex
	First, End Column
	Inflow     []Column
}

// Polytope returns the DAG's flow constraints.
func (d *DAG) Polytope() *Polytope {
	p := &Polytope{
		Action:   slices.Repeat([]Column{NoColumn}, d.NumEdges()),
		Sequence: slices.Repeat([]Column{NoColumn}, d.tree.NumSequences()),
	}
	inflows := make([][]Column, d.NumVertices())
	// Most vertices have one parent, and borrow its list.
	feed := func(v Vertex, inflow []Column) {
		if inflows[v] == nil {
			inflows[v] = slices.Clip(inflow)
		} else {
			inflows[v] = append(inflows[v], inflow...)
		}
	}
	columns := make([]Column, d.NumEdges()+d.NumVertices()+1)
	for c := range columns {
		columns[c] = Column(c)
	}
	inflows[Root] = []Column{p.addRow(Root, nil, 1, false)}
	for v := range Vertex(len(inflows)) {
		inflow, children := inflows[v], d.Children(v)
		inflows[v] = nil
		if d.Kind(v) == Decision && len(children) > 1 {
			first := p.addRow(v, inflow, len(children), false)
			for i, c := range children {
				p.Action[d.FirstEdge[v]+Edge(i)] = first + Column(i)
				feed(c, columns[int(first)+i:][:1])
			}
			continue
		}
		paid := d.Kind(v) == Terminal && d.tree.Paid(d.Sequence(v))
		if len(inflow) > 1 && (paid || len(children) > 1) {
			inflow = []Column{p.addRow(v, inflow, 1, true)}
		}
		if paid {
			p.Sequence[d.Sequence(v)] = inflow[0]
		}
		for _, c := range children {
			feed(c, inflow)
		}
	}
	return p
}

// Sequences lists, for each column, the paid sequences whose probability it is.
func (p *Polytope) Sequences() [][]seqform.Sequence {
	sequences := make([][]seqform.Sequence, len(p.Implied))
	for sequence, c := range p.Sequence {
		if c != NoColumn {
			sequences[c] = append(sequences[c], seqform.Sequence(sequence))
		}
	}
	return sequences
}

// addRow adds a row with new columns flowing out, and returns the first.
func (p *Polytope) addRow(v Vertex, inflow []Column, outflows int, implied bool) Column {
	first := Column(len(p.Implied))
	for range outflows {
		p.Implied = append(p.Implied, implied)
	}
	p.Rows = append(p.Rows, Row{v, first, Column(len(p.Implied)), inflow})
	return first
}
