package oracle

import (
	"math/big"
	"slices"

	"tmecor/lp/exact"
	"tmecor/lp/highs"
)

// slackUpper is an upper bound that no monomial reaches, so it never enters a
// dual. Being finite, it lets the dual simplex method start from any basis.
const slackUpper = 2

// program is a relaxation with an objective. It minimises minus the utility. A
// last row sets the empty monomial to 1.
type program struct {
	*relaxation
	// gains holds each column's utility, as a numerator over denominator.
	gains       []*big.Int
	denominator *big.Int
	// A float of 1 stands for a utility of 2^exponent.
	exponent int
	model    *highs.Model
	// importance counts the monomials that have a move at each slot.
	importance []float64
}

func newProgram(r *relaxation) *program {
	p := &program{relaxation: r, importance: r.totalsBySlot(slices.Repeat([]float64{1}, r.numMonomials()))}
	p.model = p.floatModel()
	return p
}

// setUtility sets the objective. The relaxation must cover every sequence that has a utility.
func (p *program) setUtility(utility []big.Int, denominator *big.Int) {
	p.gains, p.denominator = slices.Repeat([]*big.Int{new(big.Int)}, p.numColumns()), new(big.Int).Set(denominator)
	longest := 0
	for s, c := range p.columnOf {
		if c != noColumn {
			p.gains[c] = new(big.Int).Set(&utility[s])
			longest = max(longest, utility[s].BitLen())
		}
	}
	p.exponent = longest - denominator.BitLen()
	for c, gain := range p.gains {
		p.model.Cost[c] = -p.scaled(gain, denominator)
	}
}

// hasUtility reports whether the objective is the one given, term for term.
func (p *program) hasUtility(utility []big.Int, denominator *big.Int) bool {
	for s, c := range p.columnOf {
		if c == noColumn && utility[s].Sign() != 0 || c != noColumn && utility[s].Cmp(p.gains[c]) != 0 {
			return false
		}
	}
	return denominator.Cmp(p.denominator) == 0
}

// scaled returns a utility in the units of the floating-point model.
func (p *program) scaled(numerator, denominator *big.Int) float64 {
	return quotient(numerator, denominator, -p.exponent)
}

// quotient returns numerator/denominator·2^exponent.
func quotient(numerator, denominator *big.Int, exponent int) float64 {
	var above, below big.Float
	above.SetPrec(64).SetInt(numerator)
	below.SetPrec(64).SetInt(denominator)
	result, _ := above.SetMantExp(above.Quo(&above, &below), exponent).Float64()
	return result
}

func (p *program) floatModel() *highs.Model {
	type entry struct {
		row    row
		column column
		value  float32
	}
	columns, rows := p.numColumns(), p.numRows()+1
	entries := make([]entry, 0, p.size()+1)
	for k := range row(p.numRows()) {
		entries = append(entries, entry{k, p.parentOf[k], 1})
		for _, child := range p.childrenOf(k) {
			entries = append(entries, entry{k, child, -1})
		}
	}
	entries = append(entries, entry{row(rows - 1), root, 1})
	sides := make([]float64, rows)
	sides[rows-1] = 1
	m := &highs.Model{
		Cost: make([]float64, columns), ColLower: make([]float64, columns), ColUpper: slices.Repeat([]float64{slackUpper}, columns),
		RowLower: sides, RowUpper: sides,
	}
	entries, m.Start = groupBy(entries, columns, func(e entry) int32 { return int32(e.column) })
	for _, e := range entries {
		m.Index, m.Value = append(m.Index, int32(e.row)), append(m.Value, float64(e.value))
	}
	return m
}

// exactProblem returns the program on some of its columns, in units of 1/denominator.
func (p *program) exactProblem(columns []column) *exact.Problem {
	rows := p.numRows() + 1
	problem := &exact.Problem{
		Start: []int32{0}, RHS: make([]*big.Int, rows), RowShift: make([]int32, rows),
		CostShift: int32(-p.exponent - p.denominator.BitLen()),
	}
	problem.RHS[rows-1] = plusOne
	for _, c := range columns {
		for k := p.model.Start[c]; k < p.model.Start[c+1]; k++ {
			value := plusOne
			if p.model.Value[k] < 0 {
				value = minusOne
			}
			problem.Index, problem.Value = append(problem.Index, p.model.Index[k]), append(problem.Value, value)
		}
		problem.Start = append(problem.Start, int32(len(problem.Index)))
		problem.Cost = append(problem.Cost, new(big.Int).Neg(p.gains[c]))
	}
	return problem
}
