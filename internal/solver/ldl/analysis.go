package ldl

import (
	"slices"

	"tmecor/internal/parallel"
)

// Factor is the LDLᵀ factorisation of a matrix, with any diagonal.
type Factor struct {
	// Order lists the rows as they are eliminated. Matrix, and all vectors, go by that order.
	Order  []int32
	Matrix Matrix
	// Parts ends with the trunk.
	Parts []Part
	// Work is about what a factorisation and two solves take, in nanoseconds.
	Work float64

	pool *parallel.Pool
	// slots is the length of a vector, with the room that the parts need beyond its rows.
	slots int
}

// Part is a run of rows. They share entries only with each other and with the trunk's.
type Part struct {
	First, End int32

	fronts []front
	// rows holds each front's further rows, and relative their places in its parent.
	rows, relative []int32
	entries        []entry
	// handOvers lists the fronts whose parents are in the trunk, and for the trunk all those, by parent.
	handOvers                []handOver
	panels, triangles, dense []float64
}

// front is a run of pivots that share their rows. It is a dense lower triangle, packed
// by columns. The columns past its pivots are then added into its parent.
type front struct {
	first, pivots, size int32
	// parent is none if there is none in the same part.
	parent int32
	// These say where its further rows start, and where its entries end.
	rows, entriesEnd int32
	panel, triangle  int
}

// entry is a value of the matrix, and its place in a front's triangle.
type entry struct {
	place int32
	value float64
}

// handOver is what a subtree leaves for the trunk. The subtree stands its own slots of
// a vector in for the trunk's rows, so that no two cores write to one.
type handOver struct {
	front          int32
	slot           int32
	rows, relative []int32
	triangle       []float64
}

// Analyse prepares to factorise a matrix. It returns nil if its Work would be over the limit.
func Analyse(m *Matrix, ordering Ordering, limit float64, pool *parallel.Pool) *Factor {
	order, parent, ends := arrange(ordering.Rows, eliminationTree(m, ordering.Rows), ordering.Heights)
	f := &Factor{Order: order, Parts: make([]Part, len(ends)), pool: pool, slots: len(order)}
	f.Matrix = Matrix{make([]int32, len(order)+1), make([]int32, len(m.Index)), make([]float64, len(m.Index))}
	for k, i := range order {
		f.Matrix.Start[k+1] = f.Matrix.Start[k] + m.Start[i+1] - m.Start[i]
	}
	for i, end := range ends[:len(ends)-1] {
		f.Parts[i].End, f.Parts[i+1].First = end, end
	}
	position, trunk := inverse(order), f.trunk()
	trunk.End = int32(len(order))
	works := make([]float64, len(f.Parts))
	f.Up(func(i int) {
		p := &f.Parts[i]
		f.permute(p, m, position)
		if p == trunk {
			f.collectHandOvers()
		}
		works[i] = newFronter(f, p).findFronts(parent)
	})
	for _, work := range works {
		f.Work += work
	}
	if f.Work > limit {
		return nil
	}
	f.Each(func(i int) { f.place(&f.Parts[i]) })
	f.linkTriangles()
	return f
}

func (f *Factor) trunk() *Part { return &f.Parts[len(f.Parts)-1] }

// Each calls do for all the parts at once.
func (f *Factor) Each(do func(part int)) { f.pool.Each(len(f.Parts), do) }

// Up calls do for the trunk after the other parts.
func (f *Factor) Up(do func(part int)) {
	f.pool.Each(len(f.Parts)-1, do)
	do(len(f.Parts) - 1)
}

// Down calls do for the trunk before the other parts.
func (f *Factor) Down(do func(part int)) {
	do(len(f.Parts) - 1)
	f.pool.Each(len(f.Parts)-1, do)
}

// NewVector returns a vector for Forward and Backward.
func (f *Factor) NewVector() []float64 { return make([]float64, f.slots) }

func (f *Factor) permute(p *Part, m *Matrix, position []int32) {
	for k := p.First; k < p.End; k++ {
		from, values := m.Row(f.Order[k])
		columns, to := f.Matrix.Row(k)
		for e, i := range from {
			columns[e], to[e] = position[i], values[e]
		}
	}
}

// collectHandOvers gives the trunk a list of them all, and each its slots.
func (f *Factor) collectHandOvers() {
	trunk := f.trunk()
	for _, p := range f.Parts[:len(f.Parts)-1] {
		for i := range p.handOvers {
			p.handOvers[i].slot = int32(f.slots)
			f.slots += len(p.handOvers[i].rows)
		}
		trunk.handOvers = append(trunk.handOvers, p.handOvers...)
		// This keeps the parts' slots in different cache lines.
		f.slots += 8
	}
	slices.SortStableFunc(trunk.handOvers, func(a, b handOver) int { return int(a.rows[0] - b.rows[0]) })
}

// linkTriangles tells the trunk where the parts leave their fronts.
func (f *Factor) linkTriangles() {
	triangles := map[int32][]float64{}
	for _, p := range f.Parts[:len(f.Parts)-1] {
		for _, h := range p.handOvers {
			t := &p.fronts[h.front]
			size := int(t.size)
			triangles[h.slot] = p.triangles[t.triangle:][columnStart(size, int(t.pivots)):columnStart(size, size)]
		}
	}
	for i, h := range f.trunk().handOvers {
		f.trunk().handOvers[i].triangle = triangles[h.slot]
	}
}

func (p *Part) furtherRows(t *front) []int32 { return p.rows[t.rows : t.rows+t.size-t.pivots] }

// columnStart returns where a column's diagonal entry is in a packed triangle.
func columnStart(size, column int) int { return column * (2*size - column + 1) >> 1 }
