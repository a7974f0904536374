package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"tmecor/internal/testkit/highstest"
	"tmecor/lp/highs"
)

func modelOf(image *Image) *highs.Model {
	return &highs.Model{
		Cost: image.Cost, ColLower: image.ColLower, ColUpper: image.ColUpper,
		RowLower: image.RowLower, RowUpper: image.RowUpper, Start: image.Start, Index: image.Index, Value: image.Value,
	}
}

func highsGuide(t testing.TB) Guide {
	library := highstest.Library(t)
	return func(ctx context.Context, image *Image, start *Basis) (Basis, error) {
		session, err := library.Open(modelOf(image), nil)
		if err != nil {
			t.Errorf("HiGHS refuses an image: %v", err)
			return Basis{}, err
		}
		defer session.Close()
		if start != nil {
			if err := session.SetBasis(start.Cols, start.Rows); err != nil {
				return Basis{}, err
			}
		}
		result, err := session.Run(ctx)
		if err != nil {
			return Basis{}, err
		}
		return Basis{result.BasicCols, result.BasicRows}, nil
	}
}

var testGuides = map[string]func(testing.TB) Guide{
	"builtin": func(testing.TB) Guide { return floatSimplex },
	"highs":   highsGuide,
}

// solveByPivots uses no floating-point solver.
func solveByPivots(ctx context.Context, p *Problem, start *Basis) (*Solution, error) {
	lp, err := newProgram(p)
	if err != nil {
		return nil, err
	}
	v, err := lp.vertexNear(ctx, lp.firstBasis(ctx, start, nil))
	if err != nil {
		return nil, err
	}
	if v, err = lp.pivotToOptimum(ctx, v); err != nil {
		return nil, err
	}
	return lp.solution(v), nil
}

// verdict is the proven value, or the reason that there is none.
func verdict(t *testing.T, p *Problem) func(*Solution, error) string {
	return func(s *Solution, err error) string {
		t.Helper()
		if errors.Is(err, ErrInfeasible) || errors.Is(err, ErrUnbounded) {
			return err.Error()
		}
		if err != nil {
			t.Fatal(err)
		}
		return provenValue(t, p, s).RatString()
	}
}

func TestEveryRouteReachesOneVerdict(t *testing.T) {
	ctx := t.Context()
	for digits, seeds := range map[int]int{0: 200, 30: 80, 400: 20} {
		for seed := range seeds {
			r := seeded(seed)
			p := randomProblem(r, digits)
			judge := verdict(t, p)
			want := judge(Solve(ctx, p, nil, nil))
			wild := func(_ context.Context, image *Image, _ *Basis) (Basis, error) {
				return *randomBasis(r, &Problem{Cost: zeros(len(image.Cost)), RHS: p.RHS}), nil
			}
			failing := func(context.Context, *Image, *Basis) (Basis, error) { return Basis{}, errors.New("no") }
			for route, got := range map[string]string{
				"pivots":        judge(solveByPivots(ctx, p, randomBasis(r, p))),
				"random start":  judge(Solve(ctx, p, randomBasis(r, p), nil)),
				"wrong size":    judge(Solve(ctx, p, &Basis{Cols: make([]bool, 99)}, failing)),
				"useless guide": judge(Solve(ctx, p, nil, wild)),
			} {
				if got != want {
					t.Fatalf("%d digits, seed %d, %s: %s, but from scratch: %s", digits, seed, route, got, want)
				}
			}
		}
	}
}

func TestVerdictsAgreeWithHiGHS(t *testing.T) {
	library := highstest.Library(t)
	met := map[highs.Status]int{}
	for seed := range 400 {
		p := randomProblem(seeded(seed), 0)
		image, err := p.Image()
		if err != nil {
			t.Fatal(err)
		}
		want, err := library.Solve(t.Context(), modelOf(image), highs.Options{"presolve": "off"})
		if err != nil {
			t.Fatal(err)
		}
		met[want.Status]++
		s, err := Solve(t.Context(), p, nil, nil)
		wantErr := map[highs.Status]error{highs.Infeasible: ErrInfeasible, highs.Unbounded: ErrUnbounded}[want.Status]
		if !errors.Is(err, wantErr) && want.Status != highs.Unknown {
			t.Fatalf("seed %d: got %v, but HiGHS says %v", seed, err, want.Status)
		}
		if want.Status == highs.Optimal {
			if got, _ := provenValue(t, p, s).Float64(); math.Abs(got-want.Objective) > 1e-6 {
				t.Fatalf("seed %d: got %v, but HiGHS says %v", seed, got, want.Objective)
			}
		}
	}
	if min(met[highs.Optimal], met[highs.Infeasible], met[highs.Unbounded]) < 20 {
		t.Errorf("the problems are too much alike: %v", met)
	}
}

func TestGames(t *testing.T) {
	for name, guide := range testGuides {
		for _, c := range []struct{ decisions, digits int }{{150, 0}, {20, 12}, {12, 30}, {5, 300}} {
			t.Run(fmt.Sprintf("%s/%d digits", name, c.digits), func(t *testing.T) {
				for seed := range 3 {
					p := randomGame(seeded(seed), c.decisions, c.digits)
					s, err := Solve(t.Context(), p, nil, guide(t))
					if err != nil {
						t.Fatal(err)
					}
					provenValue(t, p, s)
					if _, optimal, err := Lift(t.Context(), p, s.Basis); !optimal {
						t.Errorf("seed %d: the optimal basis does not lift to an optimum (%v)", seed, err)
					}
				}
			})
		}
	}
}

// Exact pivots would hide a broken float simplex, so it is held to finding optimal bases alone.
func TestFloatSimplexNeedsNoRepair(t *testing.T) {
	for seed := range 10 {
		p := randomGame(seeded(seed), 120, 0)
		image, _ := p.Image()
		for _, start := range []*Basis{nil, randomBasis(seeded(seed), p)} {
			basis, err := floatSimplex(t.Context(), image, start)
			if err != nil {
				t.Fatal(err)
			}
			if _, optimal, err := Lift(t.Context(), p, basis); !optimal {
				t.Errorf("seed %d, warm %t: the basis is not optimal (%v)", seed, start != nil, err)
			}
		}
	}
}

// Ties that are broken only in the fortieth digit are beyond a float solver, but not beyond refinement.
func TestRefinementNeedsNoPivots(t *testing.T) {
	for name, guide := range testGuides {
		t.Run(name, func(t *testing.T) {
			repaired := 0
			for seed := range 6 {
				lp, _ := newProgram(nearlyTiedGame(seed))
				lp.scaling = lp.equilibrated()
				v, err := lp.vertexNear(t.Context(), lp.firstBasis(t.Context(), nil, []Guide{guide(t)}))
				if err == nil && !v.optimal() {
					repaired++
					v, err = lp.refine(t.Context(), v, guide(t))
				}
				if err != nil || !v.optimal() {
					t.Errorf("seed %d: refinement stalled (%v)", seed, err)
				}
			}
			if repaired == 0 {
				t.Error("no game needed refinement")
			}
		})
	}
}

func nearlyTiedGame(seed int) *Problem {
	r := seeded(seed)
	p := randomGame(r, 40, 0)
	for _, values := range [][]*big.Int{p.Cost, p.RHS} {
		for k, x := range values {
			values[k] = new(big.Int).Lsh(orZero(x), 133)
		}
	}
	for j := range p.Cost {
		p.Cost[j].Add(p.Cost[j], big.NewInt(r.Int64N(100)))
	}
	for i := range p.RHS {
		p.RHS[i].Add(p.RHS[i], big.NewInt(r.Int64N(100)))
	}
	return p
}

// Exact pivots would hide a broken parametric method too, so it is held to finding optimal bases alone.
func TestLongFloatsNeedNoPivots(t *testing.T) {
	for seed := range 5 {
		for name, p := range map[string]*Problem{
			"a few vast payoffs": gameWithVastPayoffs(seed),
			"30 digits":          randomGame(seeded(seed), 40, 30),
			"150 digits":         randomGame(seeded(seed), 12, 150),
			"near ties":          nearlyTiedGame(seed),
		} {
			lp, _ := newProgram(p)
			if len(p.RowShift) == 0 {
				lp.scaling = lp.equilibrated()
			}
			blind := lp.firstBasis(t.Context(), nil, []Guide{floatSimplex})
			for start, basic := range map[string][]int32{"floats": blind, "random": randomBasis(seeded(seed), p).variables(), "no": nil} {
				basic, err := precisionsFor(lp.span())[0].optimise(t.Context(), lp, basic, true)
				if err != nil {
					t.Fatal(err)
				}
				if _, optimal, err := Lift(t.Context(), p, basisOf(basic, lp.rows, lp.cols)); !optimal {
					t.Errorf("%s, seed %d, from %s basis: not optimal (%v)", name, seed, start, err)
				}
			}
		}
	}
}

// gameWithVastPayoffs has a few payoffs of about 2^100, and shifts that suit them.
func gameWithVastPayoffs(seed int) *Problem {
	const vastBits = 100
	p := randomGame(seeded(seed), 60, 0)
	p.RowShift, p.ColShift, p.CostShift = make([]int32, len(p.RHS)), make([]int32, len(p.Cost)), -vastBits
	for j, isValue := range p.Free {
		for k := p.Start[j]; k < p.Start[j+1]; k++ {
			switch i := p.Index[k]; {
			case isValue:
				p.RowShift[i], p.ColShift[j] = -vastBits, vastBits
			case p.Inequality[i] && k%50 == 0:
				p.Value[k] = new(big.Int).Lsh(p.Value[k], vastBits)
			}
		}
	}
	return p
}

// Beale's problem, scaled to integers, makes the textbook rule cycle.
func TestPivotsDoNotCycle(t *testing.T) {
	p := dense([]int64{-75, 15000, -2, 600}, []int64{0, 0, -1},
		[]int64{-25, 6000, 4, -900}, []int64{-50, 9000, 2, -300}, []int64{0, 0, -1, 0})
	if got := verdict(t, p)(solveByPivots(t.Context(), p, nil)); got != "-5" {
		t.Errorf("got %s, want -5", got)
	}
}

func TestCancellation(t *testing.T) {
	p := randomGame(seeded(1), 50, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancelling := func(ctx context.Context, _ *Image, _ *Basis) (Basis, error) {
		cancel()
		return Basis{}, ctx.Err()
	}
	_, duringRefinement := Solve(ctx, p, randomBasis(seeded(1), p), cancelling)
	_, fromScratch := Solve(ctx, p, nil, nil)
	_, pivoting := solveByPivots(ctx, p, nil)
	for _, err := range []error{duringRefinement, fromScratch, pivoting} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want cancellation", err)
		}
	}
}
