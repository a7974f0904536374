//go:build !amd64

package ldl

func subtractPivots(column, triangle []float64, size, j, pivots int) {
	subtractPivotsInGo(column, triangle, size, j, pivots)
}
