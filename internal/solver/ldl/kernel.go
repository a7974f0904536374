package ldl

// subtractPivotsInGo takes the first pivots' columns out of column j of a triangle. Each
// of those starts with its pivot's inverse.
func subtractPivotsInGo(column, triangle []float64, size, j, pivots int) {
	p, start := 0, 0
	for ; p+4 <= pivots; p += 4 {
		second := start + size - p
		third := second + size - p - 1
		fourth := third + size - p - 2
		a, b := triangle[start+j-p:][:len(column)], triangle[second+j-p-1:][:len(column)]
		c, d := triangle[third+j-p-2:][:len(column)], triangle[fourth+j-p-3:][:len(column)]
		wa, wb, wc, wd := a[0]*triangle[start], b[0]*triangle[second], c[0]*triangle[third], d[0]*triangle[fourth]
		for k := range column {
			column[k] -= wa*a[k] + wb*b[k] + (wc*c[k] + wd*d[k])
		}
		start = fourth + size - p - 3
	}
	for ; p < pivots; p++ {
		a := triangle[start+j-p:][:len(column)]
		wa := a[0] * triangle[start]
		for k := range column {
			column[k] -= wa * a[k]
		}
		start += size - p
	}
}
