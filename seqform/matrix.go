package seqform

import (
	"math/big"
	"slices"

	"tmecor/game"
)

// Matrix is the sparse payoff matrix from one side's point of view. Its entries
// are integers; its floating-point image is scaled into [-1, 1].
type Matrix struct {
	start   []int32
	columns []Sequence
	terms   []int32
	exact   []*big.Int
	floats  []float64
	shift   int
}

func newMatrix(entries []entry, numbers []*big.Int, side game.Side, rows int) *Matrix {
	m := &Matrix{
		start:   rowStarts(entries, side, rows),
		columns: make([]Sequence, len(entries)),
		terms:   make([]int32, len(entries)),
		exact:   numbers,
	}
	next := slices.Clone(m.start)
	for _, e := range entries {
		i := &next[e.sequences[side]]
		m.columns[*i], m.terms[*i] = e.sequences[side.Opponent()], e.term
		*i++
	}
	m.setNumbers(side)
	return m
}

func (m *Matrix) usedTerms() []bool {
	used := make([]bool, len(m.exact))
	for _, term := range m.terms {
		used[term] = true
	}
	return used
}

// setNumbers turns the table of Max's numbers into a side's own, and makes its image.
func (m *Matrix) setNumbers(side game.Side) {
	for term, used := range m.usedTerms() {
		if used {
			m.shift = max(m.shift, m.exact[term].BitLen())
		}
	}
	m.exact, m.floats = slices.Clone(m.exact), make([]float64, len(m.exact))
	var scaled big.Float
	for i, number := range m.exact {
		if side == game.Min {
			m.exact[i] = new(big.Int).Neg(number)
		}
		m.floats[i], _ = scaled.SetMantExp(scaled.SetPrec(0).SetInt(m.exact[i]), -m.shift).Float64()
	}
}

// Shift returns the power of two by which the floating-point image is divided.
func (m *Matrix) Shift() int { return m.shift }

// NumEntries returns the number of entries.
func (m *Matrix) NumEntries() int { return len(m.columns) }

// Row returns the opposing sequences with which s has an entry.
func (m *Matrix) Row(s Sequence) []Sequence { return m.columns[m.start[s]:m.start[s+1]] }

// Entry returns the entry for Row(s)[i].
func (m *Matrix) Entry(s Sequence, i int) *big.Int { return m.exact[m.terms[int(m.start[s])+i]] }

// Scaled returns that entry in the floating-point image.
func (m *Matrix) Scaled(s Sequence, i int) float64 { return m.floats[m.terms[int(m.start[s])+i]] }

// Inflict subtracts from each opposing sequence's utility what s gains from it,
// scaled, when played with the given weight.
func (m *Matrix) Inflict(utility []float64, s Sequence, weight float64) {
	floats, terms := m.floats, m.terms[m.start[s]:m.start[s+1]]
	columns := m.columns[m.start[s]:][:len(terms)]
	for i, term := range terms {
		utility[columns[i]] -= weight * floats[term]
	}
}

// ExactUtilities returns the gain of every sequence against the opponent's
// sequence weights, in the matrix's integer units.
func (m *Matrix) ExactUtilities(opponent Vector) Vector {
	utility := Vector{Num: make([]big.Int, len(m.start)-1), Den: opponent.Den}
	var product big.Int
	for s := range utility.Num {
		for i := m.start[s]; i < m.start[s+1]; i++ {
			if weight := &opponent.Num[m.columns[i]]; weight.Sign() != 0 {
				utility.Num[s].Add(&utility.Num[s], product.Mul(weight, m.exact[m.terms[i]]))
			}
		}
	}
	return utility
}
