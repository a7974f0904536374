package ldl

import "golang.org/x/sys/cpu"

// subtractPivotsAVX is subtractPivotsInGo, four numbers at a time. It rounds alike, and
// does not check its arguments.
//
//go:noescape
func subtractPivotsAVX(column, triangle []float64, size, j, pivots int)

func subtractPivots(column, triangle []float64, size, j, pivots int) {
	if cpu.X86.HasAVX {
		subtractPivotsAVX(column, triangle, size, j, pivots)
	} else {
		subtractPivotsInGo(column, triangle, size, j, pivots)
	}
}
