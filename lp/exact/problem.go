package exact

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// The errors that describe a problem or a basis. ErrInfeasible and ErrUnbounded are proved exactly.
var (
	ErrInfeasible = errors.New("the linear program is infeasible")
	ErrUnbounded  = errors.New("the linear program is unbounded")
	ErrSingular   = errors.New("the basis is singular")
)

// A Problem is to minimise Cost·x subject to (A x)_i = RHS_i for each row, or >= RHS_i where Inequality[i],
// and x_j >= 0 unless Free[j]. It has len(Cost) columns and len(RHS) rows.
type Problem struct {
	// Column j of A has Value[k] in row Index[k] for Start[j] <= k < Start[j+1], and no row twice.
	Start, Index []int32
	Value        []*big.Int

	// A nil element is 0.
	Cost, RHS []*big.Int

	// A nil slice is all false.
	Free, Inequality []bool

	// The shifts scale the problem for floating point, and change no exact result. The [Image] has entries
	// Value·2^(RowShift[i]+ColShift[j]), costs Cost·2^(ColShift[j]+CostShift) and right sides RHS·2^RowShift[i].
	// A nil slice is all 0. When both are nil, [Solve] chooses shifts itself.
	RowShift, ColShift []int32
	CostShift          int32
}

// A Basis marks the basic columns, and the rows whose slacks are basic. Nonbasic columns, free ones too, are 0.
type Basis struct {
	Cols, Rows []bool
}

// A Vector holds the fractions Num[i]/Den. Den is positive and no element is nil. Equal elements may share a pointer.
type Vector struct {
	Num []*big.Int
	Den *big.Int
}

// A Solution is the basic solution of a Basis, with a Primal value for each column and a Dual value for each row.
// The reduced costs are Cost - Aᵀ Dual, so at an optimum the dual of an inequality is at least 0.
type Solution struct {
	Primal, Dual Vector
	Basis        Basis
}

var (
	zero     = big.NewInt(0)
	one      = big.NewInt(1)
	minusOne = big.NewInt(-1)
)

func orZero(x *big.Int) *big.Int {
	if x == nil {
		return zero
	}
	return x
}

func zeros(n int) []*big.Int { return slices.Repeat([]*big.Int{zero}, n) }

func (p *Problem) validate() error {
	rows, cols := len(p.RHS), len(p.Cost)
	for _, field := range []struct {
		name       string
		have, want int
	}{
		{"Free", len(p.Free), cols}, {"ColShift", len(p.ColShift), cols},
		{"Inequality", len(p.Inequality), rows}, {"RowShift", len(p.RowShift), rows},
	} {
		if field.have != 0 && field.have != field.want {
			return fmt.Errorf("exact: %s has %d elements, not %d", field.name, field.have, field.want)
		}
	}
	if len(p.Value) != len(p.Index) {
		return fmt.Errorf("exact: %d row indices but %d values", len(p.Index), len(p.Value))
	}
	if cols == 0 && len(p.Start)+len(p.Index) == 0 {
		return nil
	}
	if len(p.Start) != cols+1 || p.Start[0] != 0 || int(p.Start[cols]) != len(p.Index) || !slices.IsSorted(p.Start) {
		return fmt.Errorf("exact: Start must hold %d offsets that rise from 0 to %d", cols+1, len(p.Index))
	}
	return p.validateIndices()
}

func (p *Problem) validateIndices() error {
	lastColumn := slices.Repeat([]int{-1}, len(p.RHS))
	for j := range p.Cost {
		for _, i := range p.Index[p.Start[j]:p.Start[j+1]] {
			if i < 0 || int(i) >= len(p.RHS) {
				return fmt.Errorf("exact: column %d has an entry in row %d, but there are %d rows", j, i, len(p.RHS))
			}
			if lastColumn[i] == j {
				return fmt.Errorf("exact: column %d has two entries in row %d", j, i)
			}
			lastColumn[i] = j
		}
	}
	return nil
}

// marked reads an optional slice of marks.
func marked(marks []bool, i int) bool { return len(marks) > 0 && marks[i] }

// shiftAt reads an optional slice of shifts.
func shiftAt(shifts []int32, i int) int {
	if len(shifts) == 0 {
		return 0
	}
	return int(shifts[i])
}

func (b Basis) fits(rows, cols int) bool { return len(b.Rows) == rows && len(b.Cols) == cols }

// variables lists the basic variables. The slack of row i is variable len(b.Cols)+i.
func (b Basis) variables() []int32 {
	basic := make([]int32, 0, len(b.Rows))
	for v, isBasic := range slices.Concat(b.Cols, b.Rows) {
		if isBasic {
			basic = append(basic, int32(v))
		}
	}
	return basic
}

func basisOf(basic []int32, rows, cols int) Basis {
	marks := make([]bool, cols+rows)
	for _, v := range basic {
		marks[v] = true
	}
	return Basis{Cols: marks[:cols:cols], Rows: marks[cols:]}
}
