package restricted

import (
	"slices"

	"tmecor/internal/solver/belief"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// list names some columns that flow into a belief or a sequence. 0 is the empty list,
// a negative number is one column, and any other is a link.
type list int32

type link struct {
	column   tbdag.Column
	previous list
}

// writer writes the rows of one block of a polytope. It numbers its columns and links
// from where the trunk's end, until it knows where its own go.
type writer struct {
	polytope *Polytope
	trunk    *writer
	// inflowOf is by position, and shared among the blocks.
	inflowOf    []list
	links       []link
	firstColumn tbdag.Column
	firstLink   list

	rows    []writtenRow
	implied []bool
	inflows []tbdag.Column
	paid    []seqform.Sequence

	// gathered is a list's columns, and pending the current question's sequences.
	gathered []tbdag.Column
	pending  []pendingSequence
	sums     map[uint64]int32
	// Cores write to neighbouring writers.
	_ [64]byte
}

type writtenRow struct {
	name                   int32
	first, end             tbdag.Column
	firstInflow, endInflow int32
}

type pendingSequence struct {
	sequence seqform.Sequence
	inflow   list
}

// forget takes the writer's sequences out of a polytope's.
func (w *writer) forget(columnOf []tbdag.Column) {
	for _, s := range w.paid {
		columnOf[s] = tbdag.NoColumn
	}
}

// begin starts afresh. The trunk, unless this is it, must have been written.
func (w *writer) begin(p *Polytope, inflowOf []list, trunk *writer) {
	w.polytope, w.inflowOf, w.trunk, w.firstLink = p, inflowOf, trunk, 1
	if trunk != nil {
		w.firstColumn, w.firstLink = tbdag.Column(len(trunk.implied)), trunk.firstLink+list(len(trunk.links))
	}
	w.links, w.rows, w.implied, w.inflows, w.paid = w.links[:0], w.rows[:0], w.implied[:0], w.inflows[:0], w.paid[:0]
	if clear(w.sums); w.sums == nil {
		w.sums = map[uint64]int32{}
	}
}

func (w *writer) addRoot() {
	s, root := w.polytope.Snapshot, w.addRow(0, nil, 1, false)
	for _, at := range s.Start {
		w.feed(&w.inflowOf[at], root)
	}
	if s.Tree.Paid(seqform.Empty) {
		w.pay(seqform.Empty, root)
	}
}

func (w *writer) addBlock(block int) {
	s := w.polytope.Snapshot
	for at, end := s.Sections[block], s.Sections[block+1]; at < end; at++ {
		w.addBelief(at)
		if len(w.pending) > 0 && (at+1 == end || s.Asks[at+1] != s.Asks[at]) {
			w.addSequences()
		}
	}
}

func (w *writer) feed(l *list, column tbdag.Column) {
	if *l == 0 {
		*l = ^list(column)
		return
	}
	w.links = append(w.links, link{column, *l})
	*l = w.firstLink + list(len(w.links)-1)
}

// gather returns a list's columns, until the next call. The list must not be empty.
func (w *writer) gather(l list) []tbdag.Column {
	w.gathered = w.gathered[:0]
	for l > 0 {
		owner := w
		if l < w.firstLink {
			owner = w.trunk
		}
		next := owner.links[l-owner.firstLink]
		w.gathered, l = append(w.gathered, next.column), next.previous
	}
	w.gathered = append(w.gathered, tbdag.Column(^l))
	return w.gathered
}

func (w *writer) pay(s seqform.Sequence, column tbdag.Column) {
	w.polytope.Sequence[s], w.paid = column, append(w.paid, s)
}

// addRow adds a row with new columns flowing out, and returns the first.
func (w *writer) addRow(name int32, inflow []tbdag.Column, outflows int32, implied bool) tbdag.Column {
	first, firstInflow := w.firstColumn+tbdag.Column(len(w.implied)), int32(len(w.inflows))
	for range outflows {
		w.implied = append(w.implied, implied)
	}
	w.inflows = append(w.inflows, inflow...)
	w.rows = append(w.rows, writtenRow{name, first, first + tbdag.Column(outflows), firstInflow, int32(len(w.inflows))})
	return first
}

func (w *writer) addBelief(at belief.Position) {
	s, action := w.polytope.Snapshot, w.polytope.Action
	first, end := s.FirstEdge[at], s.FirstEdge[at+1]
	inflow := w.gather(w.inflowOf[at])
	if end-first > 1 {
		column := w.addRow(int32(s.Beliefs[at]), inflow, end-first, false)
		for e := first; e < end; e++ {
			action[e] = column + tbdag.Column(e-first)
			w.send(e, action[e])
		}
		return
	}
	action[first] = tbdag.NoColumn
	if len(inflow) > 1 && len(s.Parts(first))+len(s.Paid(first)) > 1 {
		inflow = append(inflow[:0], w.addRow(int32(s.Beliefs[at]), inflow, 1, true))
	}
	for _, column := range inflow {
		w.send(first, column)
	}
}

// send passes a column's flow on to all that follows an edge. Until the question
// is done, a sequence's entry in the polytope is its place in pending.
func (w *writer) send(e int32, column tbdag.Column) {
	snapshot, columnOf := w.polytope.Snapshot, w.polytope.Sequence
	for _, part := range snapshot.Parts(e) {
		w.feed(&w.inflowOf[part], column)
	}
	for _, answer := range snapshot.Paid(e) {
		s := snapshot.Sequence(answer)
		if columnOf[s] == tbdag.NoColumn {
			columnOf[s], w.pending = tbdag.Column(len(w.pending)), append(w.pending, pendingSequence{sequence: s})
		}
		w.feed(&w.pending[columnOf[s]].inflow, column)
	}
}

// addSequences gives each pending sequence a column. Those with the same inflow share one.
func (w *writer) addSequences() {
	firstRow := int32(len(w.rows))
	for _, pending := range w.pending {
		if pending.inflow < 0 {
			w.pay(pending.sequence, tbdag.Column(^pending.inflow))
			continue
		}
		inflow, name := w.gather(pending.inflow), -1-int32(pending.sequence)
		var hash uint64
		for _, column := range inflow {
			hash = (hash + uint64(column) + 1) * 0x9e3779b97f4a7c15
		}
		r, known := w.sums[hash]
		if !known || r < firstRow || !slices.Equal(w.inflows[w.rows[r].firstInflow:w.rows[r].endInflow], inflow) {
			r = int32(len(w.rows))
			w.sums[hash] = r
			w.addRow(name, inflow, 1, true)
		}
		// The least sequence names a shared row, whatever order the beliefs came in.
		w.rows[r].name = max(w.rows[r].name, name)
		w.pay(pending.sequence, w.rows[r].first)
	}
	w.pending = w.pending[:0]
}

// sizes counts what some writers have written.
type sizes struct{ rows, columns, inflows, paid int }

func (s sizes) after(w *writer) sizes {
	return sizes{s.rows + len(w.rows), s.columns + len(w.implied), s.inflows + len(w.inflows), s.paid + len(w.paid)}
}

// finish puts the writer's block into the polytope, with its columns where they belong.
func (w *writer) finish(block int, start sizes, inflows []tbdag.Column) {
	p, s := w.polytope, w.polytope.Snapshot
	shift := tbdag.Column(start.columns) - w.firstColumn
	move := func(c tbdag.Column) tbdag.Column {
		if c >= w.firstColumn {
			return c + shift
		}
		return c
	}
	copy(p.Implied[start.columns:], w.implied)
	copy(p.Paid[start.paid:], w.paid)
	inflows = inflows[start.inflows:]
	for k, c := range w.inflows {
		inflows[k] = move(c)
	}
	for r, row := range w.rows {
		inflow := slices.Clip(inflows[row.firstInflow:row.endInflow])
		p.Rows[start.rows+r] = tbdag.Row{Vertex: tbdag.Vertex(row.name), First: row.first + shift, End: row.end + shift, Inflow: inflow}
	}
	for _, sequence := range w.paid {
		p.Sequence[sequence] = move(p.Sequence[sequence])
	}
	for e := s.FirstEdge[s.Sections[block]]; e < s.FirstEdge[s.Sections[block+1]]; e++ {
		p.Action[e] = move(p.Action[e])
	}
}
