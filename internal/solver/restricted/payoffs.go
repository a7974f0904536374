package restricted

import (
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// sparse holds a list of entries for each line.
type sparse struct {
	start  []int32
	index  []int32
	amount []float64
}

// entriesPerPiece take some tens of microseconds to gather.
const entriesPerPiece = 1000

// newPayoffs returns, for each of one side's columns, its scaled gains against the other's.
// It starts with room for the expected number.
func newPayoffs(own, opposing *Polytope, matrix *seqform.Matrix, expected int, pool *parallel.Pool) *sparse {
	columns := len(own.Implied)
	start, sequences := make([]int32, columns+2), make([]seqform.Sequence, len(own.Paid))
	for _, s := range own.Paid {
		start[own.Sequence[s]+2]++
	}
	for c := range columns {
		start[c+2] += start[c+1]
	}
	for _, s := range own.Paid {
		next := &start[own.Sequence[s]+1]
		sequences[*next] = s
		*next++
	}

	pieces := make([]*sparse, min(pool.Cores(), expected/entriesPerPiece+1))
	pool.Each(len(pieces), func(i int) {
		// The first piece has room for the others.
		first, end, room := columns*i/len(pieces), columns*(i+1)/len(pieces), expected
		if i > 0 {
			room /= len(pieces)
		}
		pieces[i] = gatherPayoffs(start[first:end+1], sequences, opposing, matrix, room)
	})
	all := pieces[0]
	for _, piece := range pieces[1:] {
		for _, end := range piece.start[1:] {
			all.start = append(all.start, int32(len(all.index))+end)
		}
		all.index, all.amount = append(all.index, piece.index...), append(all.amount, piece.amount...)
	}
	return all
}

// gatherPayoffs does some columns, given where each one's sequences start.
func gatherPayoffs(start []int32, sequences []seqform.Sequence, opposing *Polytope, matrix *seqform.Matrix, room int) *sparse {
	p := &sparse{start: make([]int32, 1, len(start)), index: make([]int32, 0, room), amount: make([]float64, 0, room)}
	// position is one past where the current column's entry for an opposing one is.
	position := make([]int32, len(opposing.Implied))
	for c, end := range start[1:] {
		for _, s := range sequences[start[c]:end] {
			for i, t := range matrix.Row(s) {
				other := opposing.Sequence[t]
				if other == tbdag.NoColumn {
					continue
				}
				if position[other] <= p.start[c] {
					p.index, p.amount = append(p.index, int32(other)), append(p.amount, 0)
					position[other] = int32(len(p.index))
				}
				p.amount[position[other]-1] += matrix.Scaled(s, i)
			}
		}
		p.start = append(p.start, int32(len(p.index)))
	}
	return p
}

// opposite returns the other side's payoffs: the transpose, negated.
func (p *sparse) opposite(lines int) *sparse {
	start := make([]int32, lines+2)
	for _, i := range p.index {
		start[i+2]++
	}
	for i := range lines {
		start[i+2] += start[i+1]
	}
	o := &sparse{start: start[:lines+1], index: make([]int32, len(p.index)), amount: make([]float64, len(p.index))}
	for line := range int32(len(p.start) - 1) {
		for k := p.start[line]; k < p.start[line+1]; k++ {
			next := &start[p.index[k]+1]
			o.index[*next], o.amount[*next] = line, -p.amount[k]
			*next++
		}
	}
	return o
}
