package highs_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"tmecor/internal/testkit/highstest"
	"tmecor/lp/highs"
)

var inf = math.Inf(1)

// diet is to minimise x + y subject to 2x + y >= 2 and x + 3y >= 2. The rows cross at (4/5, 2/5).
func diet() *highs.Model {
	return &highs.Model{
		Cost: []float64{1, 1}, ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf},
		RowLower: []float64{2, 2}, RowUpper: []float64{inf, inf},
		Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{2, 1, 1, 3},
	}
}

// covering is a random sparse model with no structure for presolve to use.
func covering(rows int, integer bool) *highs.Model {
	r := rand.New(rand.NewPCG(1, 1))
	m := &highs.Model{Start: []int32{0}, RowLower: slices.Repeat([]float64{7}, rows), RowUpper: slices.Repeat([]float64{inf}, rows)}
	const bands = 8
	for range 3 * rows {
		for band := range bands {
			m.Index, m.Value = append(m.Index, int32(band*rows/bands+r.IntN(rows/bands))), append(m.Value, 1+r.Float64())
		}
		m.Start, m.Cost = append(m.Start, int32(len(m.Index))), append(m.Cost, 1+r.Float64())
		m.ColLower, m.ColUpper, m.Integer = append(m.ColLower, 0), append(m.ColUpper, inf), append(m.Integer, integer)
	}
	return m
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func near(got []float64, want ...float64) bool { return floats.EqualApprox(got, want, 1e-7) }

func TestSolveGivesBothSolutionsAndABasis(t *testing.T) {
	for _, solver := range []string{"simplex", "ipm"} {
		options := highs.Options{"solver": solver, "presolve": "off", "time_limit": 60, "random_seed": 1, "mip_rel_gap": 0.0}
		r, err := highstest.Library(t).Solve(t.Context(), diet(), options)
		must(t, err)
		if r.Status != highs.Optimal || !near(r.Primal, 0.8, 0.4) || !near(r.Dual, 0.4, 0.2) || !near([]float64{r.Objective}, 1.2) ||
			!slices.Equal(slices.Concat(r.BasicCols, r.BasicRows), []bool{true, true, false, false}) {
			t.Errorf("%s: got %+v", solver, r)
		}
	}
}

func TestOutcomes(t *testing.T) {
	for name, c := range map[string]struct {
		edit      func(*highs.Model)
		status    highs.Status
		objective float64
	}{
		"integer":    {func(m *highs.Model) { m.Integer = []bool{true, true} }, highs.Optimal, 2},
		"infeasible": {func(m *highs.Model) { m.ColUpper = []float64{0.1, 0.1} }, highs.Infeasible, 0},
		"crossed":    {func(m *highs.Model) { m.ColUpper[0] = -1 }, highs.Infeasible, 0},
		"unbounded":  {func(m *highs.Model) { m.Cost[0] = -1 }, highs.Unbounded, 0},
		"tiny entry": {func(m *highs.Model) { m.Value[0] = 1e-30 }, highs.Optimal, 2},
		"empty":      {func(m *highs.Model) { *m = highs.Model{} }, highs.Optimal, 0},
		"no columns": {func(m *highs.Model) { *m = highs.Model{RowLower: m.RowLower, RowUpper: m.RowUpper} }, highs.Infeasible, 0},
		"no rows": {func(m *highs.Model) {
			*m = highs.Model{Cost: m.Cost, ColLower: []float64{1, 2}, ColUpper: m.ColUpper, Start: []int32{0, 0, 0}}
		}, highs.Optimal, 3},
	} {
		m := diet()
		c.edit(m)
		r, err := highstest.Library(t).Solve(t.Context(), m, nil)
		if err != nil || r.Status != c.status || r.Status == highs.Optimal && !near([]float64{r.Objective}, c.objective) {
			t.Errorf("%s: got %+v, %v", name, r, err)
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	library := highstest.Library(t)
	for want, edit := range map[string]func(*highs.Model){
		"entry 1e+15":      func(m *highs.Model) { m.Value[1] = 1e15 },
		"entry NaN":        func(m *highs.Model) { m.Value[1] = math.NaN() },
		"cost 1e+20":       func(m *highs.Model) { m.Cost[1] = 1e20 },
		"row 1 has bounds": func(m *highs.Model) { m.RowLower[1] = 1e25 },
		"in row 2":         func(m *highs.Model) { m.Index[1] = 2 },
		"Start":            func(m *highs.Model) { m.Start[1] = 9 },
		"3 values":         func(m *highs.Model) { m.Value = m.Value[:3] },
		"1 upper column":   func(m *highs.Model) { m.ColUpper = m.ColUpper[:1] },
		"1 integer marks":  func(m *highs.Model) { m.Integer = []bool{true} },
	} {
		m := diet()
		edit(m)
		if _, err := library.Solve(t.Context(), m, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
	for name, value := range map[string]any{"no_such": 1, "solver": 1.5, "presolve": "maybe", "threads": 2, "random_seed": int8(1)} {
		if _, err := library.Solve(t.Context(), diet(), highs.Options{name: value}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want an error about %s", err, name)
		}
	}
}

func TestSessionFollowsChanges(t *testing.T) {
	s, err := highstest.Library(t).Open(diet(), nil)
	must(t, err)
	defer s.Close()
	expect := func(change error, want ...float64) {
		t.Helper()
		r, err := s.Run(t.Context())
		must(t, errors.Join(change, err))
		if r.Status != highs.Optimal || !near(r.Primal, want...) {
			t.Fatalf("got %+v, want %v", r, want)
		}
	}
	expect(nil, 0.8, 0.4)
	expect(s.SetBounds(0, 0, 0.5), 0.5, 1)
	expect(s.SetCosts([]float64{5, 1}), 0, 2)
	expect(s.AddColumns(&highs.Model{
		Cost: []float64{1}, ColLower: []float64{0}, ColUpper: []float64{inf},
		Start: []int32{0, 2}, Index: []int32{0, 1}, Value: []float64{4, 4},
	}), 0, 0, 0.5)
	expect(s.SetBasis([]bool{true, true, true}, []bool{true, false}), 0, 0, 0.5)
	if s.SetBounds(3, 0, 1) == nil || s.SetCosts(nil) == nil || s.SetBasis(nil, nil) == nil {
		t.Error("a change of the wrong size was accepted")
	}
	s.Close()
	if _, err := s.Run(t.Context()); err == nil {
		t.Error("a closed session ran")
	}
}

func TestAnOptimalBasisNeedsNoPivots(t *testing.T) {
	library, m := highstest.Library(t), covering(80, false)
	solved, err := library.Solve(t.Context(), m, nil)
	must(t, err)
	for _, want := range []highs.Status{highs.LimitReached, highs.Optimal} {
		s, err := library.Open(m, highs.Options{"simplex_iteration_limit": 1})
		must(t, err)
		if want == highs.Optimal {
			must(t, s.SetBasis(solved.BasicCols, solved.BasicRows))
		}
		if r, err := s.Run(t.Context()); err != nil || r.Status != want {
			t.Errorf("got %+v, %v; want %v", r, err, want)
		}
		s.Close()
	}
}

func TestSolvesRunSideBySide(t *testing.T) {
	library := highstest.Library(t)
	var all sync.WaitGroup
	for scale := range 16 {
		all.Go(func() {
			m := diet()
			floats.Scale(float64(scale), m.RowLower)
			if r, err := library.Solve(t.Context(), m, nil); err != nil || !near([]float64{r.Objective}, 1.2*float64(scale)) {
				t.Errorf("scale %d: got %+v, %v", scale, r, err)
			}
		})
	}
	all.Wait()
}

// Each model would take minutes, so the thread can end only by the interrupt.
func TestCancellingStopsHiGHS(t *testing.T) {
	library := highstest.Library(t)
	for solver, m := range map[string]*highs.Model{
		"simplex": covering(8000, false), "ipm": covering(8000, false), "choose": covering(160, true),
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 150*time.Millisecond)
		_, err := library.Solve(ctx, m, highs.Options{"solver": solver, "presolve": "off"})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("%s: got %v", solver, err)
		}
		awaitNoSessions(t)
	}
}

func awaitNoSessions(t *testing.T) {
	t.Helper()
	for giveUp := time.Now().Add(time.Minute); sessionsAlive(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatal("HiGHS is still running")
		}
	}
}

func sessionsAlive() bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "(*Library).serve")
}

func TestNothingIsPrinted(t *testing.T) {
	highstest.Library(t)
	output, err := exec.Command(os.Args[0], "-test.run=TestOutcomes|TestBadInput|TestSolveGives").CombinedOutput()
	if err != nil || !strings.HasPrefix(string(output), "PASS\n") {
		t.Errorf("got %v and the output:\n%s", err, output)
	}
}

func BenchmarkOverhead(b *testing.B) {
	library := highstest.Library(b)
	b.Run("solve", func(b *testing.B) {
		for b.Loop() {
			_, err := library.Solve(b.Context(), diet(), nil)
			must(b, err)
		}
	})
	b.Run("rerun", func(b *testing.B) {
		s, err := library.Open(diet(), nil)
		must(b, err)
		defer s.Close()
		for b.Loop() {
			_, err := s.Run(b.Context())
			must(b, err)
		}
	})
}

func TestARunInStagesIsTheSameRun(t *testing.T) {
	library, options := highstest.Library(t), highs.Options{"solver": "simplex"}
	whole, err := library.Solve(t.Context(), covering(160, false), options)
	must(t, err)
	var stages []int
	for _, ahead := range []int{0, 25, math.MaxInt} {
		session, err := library.Open(covering(160, false), options)
		must(t, err)
		var result *highs.Result
		stage := 0
		for ; result == nil; stage++ {
			result, err = session.RunUpTo(t.Context(), 10*stage, ahead)
			must(t, err)
		}
		session.Close()
		if stages = append(stages, stage); !reflect.DeepEqual(result, whole) {
			t.Errorf("running %d ahead took %d pivots, and not the same %d", ahead, result.Iterations, whole.Iterations)
		}
	}
	if steps := 10 * stages[0]; slices.Min(stages) != slices.Max(stages) || steps < whole.Iterations || steps > 3*whole.Iterations/2 {
		t.Errorf("%d pivots took %v stages of ten steps", whole.Iterations, stages)
	}
}

func TestClosingEndsARunThatWaits(t *testing.T) {
	session, err := highstest.Library(t).Open(covering(160, false), highs.Options{"solver": "simplex"})
	must(t, err)
	if result, err := session.RunUpTo(t.Context(), 5, 0); result != nil || err != nil {
		t.Fatalf("five steps gave %v, %v", result, err)
	}
	session.Close()
	awaitNoSessions(t)
}
