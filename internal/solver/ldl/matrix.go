// Package ldl factorises sparse symmetric quasi-definite matrices, whose pivots may
// be taken in any order (Vanderbei, SIAM Journal on Optimization 5, 1995).
//
// The work is divided into parts that cores can take side by side, and a trunk. The
// parts depend on the matrix alone, so no result depends on the number of cores.
package ldl

// Matrix holds the entries off the diagonal of a symmetric matrix, in both triangles.
// Row i has Value[k] in column Index[k] for Start[i] <= k < Start[i+1], and no column twice.
type Matrix struct {
	Start, Index []int32
	Value        []float64
}

// Size returns the number of rows.
func (m *Matrix) Size() int { return len(m.Start) - 1 }

// Row returns a row's columns and values.
func (m *Matrix) Row(i int32) ([]int32, []float64) {
	index := m.Index[m.Start[i]:m.Start[i+1]]
	return index, m.Value[m.Start[i]:][:len(index)]
}

func inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for k, i := range order {
		position[i] = int32(k)
	}
	return position
}
