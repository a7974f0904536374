package ldl

import "slices"

// byRow holds a number for each row that a part can meet: its own, and the trunk's.
type byRow struct {
	values               []int32
	first, end, skipping int32
}

func (f *Factor) newByRow(p *Part) byRow {
	trunk := f.trunk()
	skipping := max(trunk.First-p.End, 0)
	return byRow{make([]int32, trunk.End-p.First-skipping), p.First, p.End, skipping}
}

func (b *byRow) at(row int32) *int32 {
	if row >= b.end {
		row -= b.skipping
	}
	return &b.values[row-b.first]
}

// fronter groups a part's pivots into fronts.
type fronter struct {
	*Part
	matrix *Matrix
	// open holds the rows of the front that is growing, and listedIn marks them with chain.
	open     []int32
	listedIn byRow
	chain    int32
	work     float64
}

func newFronter(f *Factor, p *Part) *fronter {
	p.fronts = make([]front, 0, p.End-p.First)
	p.rows = make([]int32, 0, 2*(f.Matrix.Start[p.End]-f.Matrix.Start[p.First]))
	return &fronter{Part: p, matrix: &f.Matrix, listedIn: f.newByRow(p), chain: 1}
}

// findFronts returns their work.
func (g *fronter) findFronts(parent []int32) float64 {
	// The fronts below a pivot are linked through their parent fields for now.
	lastChild := slices.Repeat([]int32{none}, int(g.End-g.First))
	first, handed := g.First, g.handOvers
	for k := g.First; k < g.End; k++ {
		before := len(g.open)
		columns, _ := g.matrix.Row(k)
		g.include(k, k)
		g.include(k, columns...)
		for child := lastChild[k-g.First]; child != none; child = g.fronts[child].parent {
			g.include(k, g.furtherRows(&g.fronts[child])...)
		}
		for ; len(handed) > 0 && handed[0].rows[0] == k; handed = handed[1:] {
			g.include(k, handed[0].rows...)
		}
		if pivots := int(k - first); pivots > 0 && !worthMerging(pivots, before-pivots, len(g.open)-before) {
			g.addFront(first, k, g.open[:before])
			first, g.open = k, slices.Delete(g.open, 0, pivots)
		}
		if parent[k] == k+1 && k+1 < g.End {
			continue
		}
		index := g.addFront(first, k+1, g.open)
		if parent[k] >= g.End {
			g.handOvers = append(g.handOvers, handOver{front: index, rows: slices.Clone(g.furtherRows(&g.fronts[index]))})
		} else if parent[k] != none {
			g.fronts[index].parent, lastChild[parent[k]-g.First] = lastChild[parent[k]-g.First], index
		}
		first, g.open = k+1, g.open[:0]
		g.chain++
	}
	return g.work
}

// include adds the rows from a pivot on.
func (g *fronter) include(pivot int32, rows ...int32) {
	for _, row := range rows {
		if row < pivot {
			continue
		}
		if mark := g.listedIn.at(row); *mark != g.chain {
			*mark, g.open = g.chain, append(g.open, row)
		}
	}
}

// worthMerging weighs the zeros that new rows put in a front's columns against
// passing its further rows on to another. A zero is met by each further row, four to
// a vector, and by each solve; passing on goes number by number.
func worthMerging(pivots, further, added int) bool {
	return pivots*added*(further/4+12) <= 40+further*further/2
}

// addFront sorts the rows, of which the pivots are the least.
func (g *fronter) addFront(first, end int32, rows []int32) (index int32) {
	slices.Sort(rows)
	pivots, size := end-first, int32(len(rows))
	g.fronts = append(g.fronts, front{first: first, pivots: pivots, size: size, rows: int32(len(g.rows))})
	g.rows = append(g.rows, rows[pivots:]...)
	for k := range pivots {
		g.work += pivotWork(size - k - 1)
	}
	return int32(len(g.fronts) - 1)
}

// place says where a part's fronts are, and where their contents come from and go.
func (f *Factor) place(p *Part) {
	lastChild, sibling := p.findParents()
	local, handed := f.newByRow(p), p.handOvers
	p.relative = make([]int32, len(p.rows))
	p.entries = make([]entry, 0, f.Matrix.Start[p.End]-f.Matrix.Start[p.First])
	for i := range p.fronts {
		t := &p.fronts[i]
		for k := range t.pivots {
			*local.at(t.first + k) = k
		}
		for k, row := range p.furtherRows(t) {
			*local.at(row) = t.pivots + int32(k)
		}
		for child := lastChild[i]; child != none; child = sibling[child] {
			local.translate(p.relative[p.fronts[child].rows:], p.furtherRows(&p.fronts[child]))
		}
		for ; len(handed) > 0 && handed[0].rows[0] < t.first+t.pivots; handed = handed[1:] {
			handed[0].front, handed[0].relative = int32(i), make([]int32, len(handed[0].rows))
			local.translate(handed[0].relative, handed[0].rows)
		}
		for k := range t.pivots {
			columns, values := f.Matrix.Row(t.first + k)
			base := int32(columnStart(int(t.size), int(k))) - k
			for e, row := range columns {
				if row > t.first+k {
					p.entries = append(p.entries, entry{base + *local.at(row), values[e]})
				}
			}
		}
		t.entriesEnd = int32(len(p.entries))
	}
	if p != f.trunk() {
		p.useSlots(local)
	}
	p.allocate()
}

func (b *byRow) translate(to, rows []int32) {
	for k, row := range rows {
		to[k] = *b.at(row)
	}
}

// findParents returns each front's children, as a linked list.
func (p *Part) findParents() (lastChild, sibling []int32) {
	frontOf := make([]int32, p.End-p.First)
	lastChild, sibling = slices.Repeat([]int32{none}, len(p.fronts)), make([]int32, len(p.fronts))
	for i := range slices.Backward(p.fronts) {
		t := &p.fronts[i]
		for k := range t.pivots {
			frontOf[t.first+k-p.First] = int32(i)
		}
		if t.parent = none; t.size > t.pivots && p.rows[t.rows] < p.End {
			t.parent = frontOf[p.rows[t.rows]-p.First]
			sibling[i], lastChild[t.parent] = lastChild[t.parent], int32(i)
		}
	}
	return lastChild, sibling
}

// useSlots replaces the trunk's rows in each subtree by its slots.
func (p *Part) useSlots(slot byRow) {
	var start int32
	for _, h := range p.handOvers {
		for k, row := range h.rows {
			*slot.at(row) = h.slot + int32(k)
		}
		end := p.fronts[h.front].rows + int32(len(h.rows))
		for ; start < end; start++ {
			if p.rows[start] >= p.End {
				p.rows[start] = *slot.at(p.rows[start])
			}
		}
	}
}

// allocate puts each triangle after its parent's, where siblings take turns. A
// root stays until the trunk has taken it, so each subtree has its own room.
func (p *Part) allocate() {
	room, panels, widest := 0, 0, 0
	for i := range slices.Backward(p.fronts) {
		t := &p.fronts[i]
		length := columnStart(int(t.size), int(t.size))
		if t.parent == none {
			t.triangle = room
		} else {
			parent := &p.fronts[t.parent]
			t.triangle = parent.triangle + columnStart(int(parent.size), int(parent.size))
		}
		room = max(room, t.triangle+length)
	}
	for i := range p.fronts {
		t := &p.fronts[i]
		t.panel, widest = panels, max(widest, int(t.size))
		panels += columnStart(int(t.size), int(t.pivots))
	}
	p.panels, p.triangles, p.dense = make([]float64, panels), make([]float64, room), make([]float64, widest)
}
