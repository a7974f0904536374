package ldl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tmecor/internal/parallel"
)

// randomSystem returns a quasi-definite matrix: its entries join rows of opposite sign.
// Most join near rows, so that it has many subtrees, and hubs rows meet all others.
func randomSystem(random *rand.Rand, size, reach, hubs int) (*Matrix, []float64) {
	values := map[[2]int]float64{}
	rows := make([][]int, size)
	join := func(i, j int) {
		if _, known := values[[2]int{i, j}]; known || j >= size || (i+j)%2 == 0 {
			return
		}
		value := random.NormFloat64()
		values[[2]int{i, j}], values[[2]int{j, i}] = value, value
		rows[i], rows[j] = append(rows[i], j), append(rows[j], i)
	}
	for i := range size {
		for range random.IntN(6) {
			join(i, i+random.IntN(reach))
		}
		for hub := range hubs {
			join(i, hub)
		}
	}
	m, diagonal := &Matrix{Start: []int32{0}}, make([]float64, size)
	for i, row := range rows {
		for _, j := range row {
			m.Index, m.Value = append(m.Index, int32(j)), append(m.Value, values[[2]int{i, j}])
		}
		m.Start = append(m.Start, int32(len(m.Index)))
		diagonal[i] = float64(1-i%2*2) * (0.1 + random.Float64())
	}
	return m, diagonal
}

func solve(f *Factor, diagonal, b []float64) []float64 {
	permuted, vector, x := f.NewVector(), f.NewVector(), make([]float64, len(b))
	for k, i := range f.Order {
		permuted[k], vector[k] = diagonal[i], b[i]
	}
	f.Up(func(part int) {
		f.Factorise(part, permuted)
		f.Forward(part, vector)
	})
	f.Down(func(part int) { f.Backward(part, vector) })
	for k, i := range f.Order {
		x[i] = vector[k]
	}
	return x
}

func TestSolutionsSatisfyTheSystemOnAnyNumberOfCores(t *testing.T) {
	random, pool, divided := rand.New(rand.NewPCG(1, 2)), parallel.NewPool(), 0
	defer pool.Close()
	for trial := range 200 {
		size := 1 + random.IntN(1<<(trial%14))
		m, diagonal := randomSystem(random, size, 2+random.IntN(80), trial%3)
		order, _ := MinimumDegree(m, randomDomains(random, size, 1+trial%7), math.Inf(1), pool)
		// Any order must do, if not as quickly.
		for range trial % 5 {
			i, j := random.IntN(size), random.IntN(size)
			order.Rows[i], order.Rows[j] = order.Rows[j], order.Rows[i]
		}
		f, alone := Analyse(m, order, math.Inf(1), pool), Analyse(m, order, math.Inf(1), nil)
		if len(f.Parts) > 2 {
			divided++
		}
		for range 2 {
			b := make([]float64, size)
			for i := range b {
				b[i], diagonal[i] = random.NormFloat64(), 2*diagonal[i]
			}
			x := solve(f, diagonal, b)
			if !slices.Equal(x, solve(alone, diagonal, b)) {
				t.Fatalf("trial %d: one core finds another solution", trial)
			}
			for i := range b {
				sum := diagonal[i] * x[i]
				for k := m.Start[i]; k < m.Start[i+1]; k++ {
					sum += m.Value[k] * x[m.Index[k]]
				}
				if off := math.Abs(sum - b[i]); off > 1e-9 || math.IsNaN(off) {
					t.Fatalf("trial %d, size %d: row %d gives %g, not %g", trial, size, i, sum, b[i])
				}
			}
		}
	}
	if divided < 20 {
		t.Errorf("only %d matrices were divided into parts", divided)
	}
}

// randomDomains gives runs of rows a domain each, but for some strays.
func randomDomains(random *rand.Rand, size, count int) []int32 {
	domains := make([]int32, size)
	for i := range domains {
		if domains[i] = int32(i * count / size); random.IntN(20) == 0 {
			domains[i] = int32(random.IntN(count))
		}
	}
	return domains
}

// trueHeights eliminates in a full table of the matrix's entries.
func trueHeights(m *Matrix, order []int32) []int32 {
	position, joined, heights := inverse(order), make([][]bool, len(order)), make([]int32, len(order))
	for k, i := range order {
		joined[k] = make([]bool, len(order))
		columns, _ := m.Row(i)
		for _, j := range columns {
			joined[k][position[j]] = true
		}
	}
	for k, row := range joined {
		parent := k + 1 + slices.Index(row[k+1:], true)
		for j := k + 1; j < len(row); j++ {
			if row[j] {
				heights[k]++
				joined[parent][j] = true
			}
		}
	}
	return heights
}

func TestAnOrderByDomainsKnowsItsFill(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for trial := range 100 {
		size := 1 + random.IntN(600)
		m, _ := randomSystem(random, size, 2+random.IntN(40), 0)
		order, _ := MinimumDegree(m, randomDomains(random, size, 1+trial%9), math.Inf(1), nil)
		if rows := slices.Compact(slices.Sorted(slices.Values(order.Rows))); len(rows) != size || len(order.Rows) != size {
			t.Fatalf("trial %d: %d rows, of which %d differ, for %d", trial, len(order.Rows), len(rows), size)
		}
		var claimed, actual float64
		for k, height := range trueHeights(m, order.Rows) {
			claimed, actual = claimed+float64(order.Heights[k]), actual+float64(height)
		}
		if claimed < actual || claimed > 1.1*actual {
			t.Errorf("trial %d: it expects %v entries, and there are %v", trial, claimed, actual)
		}
	}
}

func TestAFactorsDomainsGiveAnOrderAsGoodAsItsOwn(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	m, _ := randomSystem(random, 8000, 60, 2)
	order, _ := MinimumDegree(m, make([]int32, m.Size()), math.Inf(1), nil)
	first := Analyse(m, order, math.Inf(1), nil)
	domains := first.Domains()
	for range m.Size() / 20 {
		domains[random.IntN(m.Size())] = unplaced
	}
	order, _ = MinimumDegree(m, domains, math.Inf(1), nil)
	separators := len(slices.DeleteFunc(domains, func(domain int32) bool { return domain != separator }))
	if second := Analyse(m, order, math.Inf(1), nil); second.Work > 1.2*first.Work || separators > m.Size()/4 {
		t.Errorf("the work went from %.0f to %.0f, with %d rows in the separator", first.Work, second.Work, separators)
	}
}

func TestADenseMatrixIsRefused(t *testing.T) {
	m, _ := randomSystem(rand.New(rand.NewPCG(3, 4)), 400, 2, 200)
	if _, ok := MinimumDegree(m, make([]int32, m.Size()), 1e5, nil); ok {
		t.Error("millions of multiplications passed a limit of 100,000")
	}
	order, ok := MinimumDegree(m, make([]int32, m.Size()), 1e8, nil)
	if !ok || Analyse(m, order, 1e8, nil) == nil || Analyse(m, order, 1e5, nil) != nil {
		t.Error("it must fit a limit that covers a full matrix, and no far smaller one")
	}
}

func randomTriangle(random *rand.Rand, size int) []float64 {
	triangle := make([]float64, columnStart(size, size))
	for i := range triangle {
		triangle[i] = random.NormFloat64() / float64(size)
	}
	return triangle
}

func TestVectorKernelAgreesWithGo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for size := 1; size < 20; size++ {
		for j := range size {
			for pivots := range j + 1 {
				got := randomTriangle(random, size)
				want, start := slices.Clone(got), columnStart(size, j)
				subtractPivots(got[start:][:size-j], got, size, j, pivots)
				subtractPivotsInGo(want[start:][:size-j], want, size, j, pivots)
				if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-14 }) {
					t.Fatalf("column %d of %d, with %d pivots: got %v, want %v", j, size, pivots, got, want)
				}
			}
		}
	}
}

// BenchmarkKernel uses a front of the size that takes most of the time on Leduc poker.
func BenchmarkKernel(b *testing.B) {
	const size, pivots = 100, 12
	kernels := map[string]func([]float64, []float64, int, int, int){"vector": subtractPivots, "scalar": subtractPivotsInGo}
	for name, kernel := range kernels {
		b.Run(name, func(b *testing.B) {
			triangle := randomTriangle(rand.New(rand.NewPCG(7, 8)), size)
			for b.Loop() {
				for j := pivots; j < size; j++ {
					kernel(triangle[columnStart(size, j):][:size-j], triangle, size, j, pivots)
				}
			}
		})
	}
}
