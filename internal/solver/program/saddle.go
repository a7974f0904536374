package program

import (
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/lp/exact"
	"tmecor/seqform"
	"tmecor/tbdag"
)

var (
	zero     = big.NewInt(0)
	plusOne  = big.NewInt(1)
	minusOne = big.NewInt(-1)
)

// Saddle is the saddle-point program over two flow polytopes.
//
// Its columns are those of Max's polytope, then one for each row of Min's. Its
// rows are one for each column of Min's polytope, then those of Max's. Its
// optimum is the value times minus the form's denominator.
type Saddle struct {
	Problem   exact.Problem
	Polytopes [2]*tbdag.Polytope
	// floors holds each side's lower bounds by column, if the program is confined.
	floors [2][]int64
}

// NewSaddle writes the program out.
func NewSaddle(form *seqform.Form, polytopes [2]*tbdag.Polytope) *Saddle {
	s := &Saddle{Polytopes: polytopes}
	maxSide, minSide := s.Polytopes[game.Max], s.Polytopes[game.Min]
	shift := int32(form.Payoffs[game.Max].Shift())
	p := &s.Problem
	p.Start, p.CostShift = []int32{0}, -shift

	for _, implied := range minSide.Implied {
		p.Inequality = append(p.Inequality, !implied)
		p.RowShift = append(p.RowShift, -shift)
	}
	p.Inequality = append(p.Inequality, make([]bool, len(maxSide.Rows))...)
	p.RowShift = append(p.RowShift, make([]int32, len(maxSide.Rows))...)
	p.RHS = make([]*big.Int, len(p.Inequality))
	p.RHS[len(minSide.Implied)] = plusOne

	s.addFlowColumns(form.Payoffs[game.Max])
	for _, row := range minSide.Rows {
		for _, c := range row.Inflow {
			s.addEntry(int(c), minusOne)
		}
		for c := row.First; c < row.End; c++ {
			s.addEntry(int(c), plusOne)
		}
		s.closeColumn(true, shift)
	}
	p.Cost = make([]*big.Int, len(p.Free))
	p.Cost[len(maxSide.Implied)] = plusOne
	return s
}

func (s *Saddle) addEntry(row int, value *big.Int) {
	s.Problem.Index = append(s.Problem.Index, int32(row))
	s.Problem.Value = append(s.Problem.Value, value)
}

func (s *Saddle) closeColumn(free bool, shift int32) {
	p := &s.Problem
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Free = append(p.Free, free)
	p.ColShift = append(p.ColShift, shift)
}

func (s *Saddle) addFlowColumns(payoffs *seqform.Matrix) {
	maxSide, minSide := s.Polytopes[game.Max], s.Polytopes[game.Min]
	firstRow := len(minSide.Implied)
	feeds := make([][]int32, len(maxSide.Implied))
	for r, row := range maxSide.Rows {
		for _, c := range row.Inflow {
			feeds[c] = append(feeds[c], int32(r))
		}
	}
	sequences := maxSide.Sequences()
	sums := payoffSums{payoffs: payoffs, columnOf: minSide.Sequence, sums: make([]*big.Int, firstRow)}
	for r, row := range maxSide.Rows {
		for c := row.First; c < row.End; c++ {
			sums.emit(sequences[c], s.addEntry)
			s.addEntry(firstRow+r, plusOne)
			for _, fed := range feeds[c] {
				s.addEntry(firstRow+int(fed), minusOne)
			}
			s.closeColumn(false, 0)
		}
	}
}

// payoffSums adds up the payoffs of sequences that share a column.
type payoffSums struct {
	payoffs  *seqform.Matrix
	columnOf []tbdag.Column
	sums     []*big.Int
	touched  []tbdag.Column
}

func (p *payoffSums) emit(sequences []seqform.Sequence, addEntry func(row int, value *big.Int)) {
	p.touched = p.touched[:0]
	for _, s := range sequences {
		for i, opposing := range p.payoffs.Row(s) {
			switch c := p.columnOf[opposing]; {
			case c == tbdag.NoColumn:
			case p.sums[c] == nil:
				p.sums[c] = p.payoffs.Entry(s, i)
				p.touched = append(p.touched, c)
			default:
				p.sums[c] = new(big.Int).Add(p.sums[c], p.payoffs.Entry(s, i))
			}
		}
	}
	slices.Sort(p.touched)
	for _, c := range p.touched {
		if p.sums[c].Sign() != 0 {
			addEntry(int(c), p.sums[c])
		}
		p.sums[c] = nil
	}
}
