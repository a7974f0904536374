package ldl

import "math"

// Factorise factorises a part, with the given diagonal. The trunk goes last.
//
// A pivot is kept at least as far from zero as its diagonal entry, since only
// rounding can take it nearer.
func (f *Factor) Factorise(part int, diagonal []float64) {
	p := &f.Parts[part]
	var handed []handOver
	if p == f.trunk() {
		handed = p.handOvers
	}
	var entries int32
	for i := range p.fronts {
		t := &p.fronts[i]
		size, start := int(t.size), 0
		triangle := p.triangles[t.triangle:][:columnStart(size, size)]
		for _, e := range p.entries[entries:t.entriesEnd] {
			triangle[e.place] += e.value
		}
		entries = t.entriesEnd
		for ; len(handed) > 0 && int(handed[0].front) == i; handed = handed[1:] {
			handed[0].addTo(triangle, size)
		}
		for j, least := range diagonal[t.first:][:t.pivots] {
			column := triangle[start:][:size-j]
			if j > 0 {
				subtractPivots(column, triangle, size, j, j)
			}
			column[0] = 1 / (least + math.Copysign(column[0], least))
			start += len(column)
		}
		copy(p.panels[t.panel:], triangle[:start])
		if t.parent != none {
			p.passUp(t, triangle)
			clear(triangle)
			continue
		}
		for j := int(t.pivots); j < size; j++ {
			subtractPivots(triangle[columnStart(size, j):][:size-j], triangle, size, j, int(t.pivots))
		}
		clear(triangle[:start])
	}
}

// passUp adds what a front's pivots leave of its further columns into its parent. Most
// fronts have one pivot, so the last is taken out on the way.
func (p *Part) passUp(t *front, triangle []float64) {
	size, pivots, parent := int(t.size), int(t.pivots), &p.fronts[t.parent]
	above, parentSize := p.triangles[parent.triangle:], int(parent.size)
	last := triangle[columnStart(size, pivots-1):]
	inverse, places := last[0], p.relative[t.rows:][:size-pivots]
	last, columns := last[1:][:len(places)], last[1+len(places):]
	for j := pivots; len(places) > 0; j++ {
		column, to := columns[:len(places)], int(places[0])
		if pivots > 1 {
			subtractPivots(column, triangle, size, j, pivots-1)
		}
		target, scale := above[columnStart(parentSize, to)-to:], last[0]*inverse
		for k, value := range last[:len(places)] {
			target[places[k]] += column[k] - scale*value
		}
		columns, last, places = columns[len(places):], last[1:], places[1:]
	}
}

func (h *handOver) addTo(triangle []float64, size int) {
	columns := h.triangle
	for j, to := range h.relative {
		target, places := triangle[columnStart(size, int(to))-int(to):], h.relative[j:]
		for k, value := range columns[:len(places)] {
			target[places[k]] += value
		}
		columns = columns[len(places):]
	}
	clear(h.triangle)
}

// Forward does a part of the first half of a solve, in place. The trunk goes last.
func (f *Factor) Forward(part int, x []float64) {
	p := &f.Parts[part]
	for _, h := range p.handOvers {
		slots := x[h.slot:][:len(h.rows)]
		if p != f.trunk() {
			clear(slots)
			continue
		}
		for k, row := range h.rows {
			x[row] += slots[k]
		}
	}
	for i := range p.fronts {
		t := &p.fronts[i]
		panel, rows := p.panels[t.panel:], p.furtherRows(t)
		if t.pivots == 1 {
			x[t.first] *= panel[0]
			scale := x[t.first]
			for k, value := range panel[1:][:len(rows)] {
				x[rows[k]] -= scale * value
			}
			continue
		}
		dense := p.gather(t, x)
		for j := range int(t.pivots) {
			dense[j] *= panel[0]
			scale, later := dense[j], dense[j+1:]
			for k, value := range panel[1:][:len(later)] {
				later[k] -= scale * value
			}
			panel = panel[1+len(later):]
		}
		copy(x[t.first:], dense[:t.pivots])
		for k, value := range dense[t.pivots:][:len(rows)] {
			x[rows[k]] = value
		}
	}
}

// gather returns a vector's numbers in a front's rows, until the next call.
func (p *Part) gather(t *front, x []float64) []float64 {
	dense, rows := p.dense[:t.size], p.furtherRows(t)
	copy(dense, x[t.first:][:t.pivots])
	further := dense[t.pivots:][:len(rows)]
	for k, row := range rows {
		further[k] = x[row]
	}
	return dense
}

// Backward does a part of the second half. The trunk goes first.
func (f *Factor) Backward(part int, x []float64) {
	p := &f.Parts[part]
	if p != f.trunk() {
		for _, h := range p.handOvers {
			for k, row := range h.rows {
				x[int(h.slot)+k] = x[row]
			}
		}
	}
	for i := len(p.fronts) - 1; i >= 0; i-- {
		t := &p.fronts[i]
		dense := p.gather(t, x)
		for j := int(t.pivots) - 1; j >= 0; j-- {
			panel := p.panels[t.panel+columnStart(len(dense), j):]
			dense[j] -= panel[0] * dot(panel[1:], dense[j+1:])
			x[int(t.first)+j] = dense[j]
		}
	}
}

// dot keeps several sums, so that no addition waits for the last.
func dot(a, b []float64) float64 {
	var first, second, third, fourth float64
	for a = a[:len(b)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		first, second, third, fourth = first+a[0]*b[0], second+a[1]*b[1], third+a[2]*b[2], fourth+a[3]*b[3]
	}
	for k, value := range b[:len(a)] {
		first += a[k] * value
	}
	return first + second + (third + fourth)
}
