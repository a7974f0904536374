package exact

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// gauss solves a square system, given as rows with the right side last, by the school method. It is nil if singular.
func gauss(rows [][]*big.Rat) []*big.Rat {
	n := len(rows)
	for k := range n {
		found := slices.IndexFunc(rows[k:], func(row []*big.Rat) bool { return row[k].Sign() != 0 })
		if found < 0 {
			return nil
		}
		rows[k], rows[k+found] = rows[k+found], rows[k]
		for i, row := range rows {
			if i == k {
				continue
			}
			multiple := new(big.Rat).Quo(row[k], rows[k][k])
			multiple.Neg(multiple)
			for j := range row {
				addProduct(row[j], multiple, rows[k][j])
			}
		}
	}
	x := make([]*big.Rat, n)
	for k, row := range rows {
		x[k] = row[n].Quo(row[n], row[k])
	}
	return x
}

// awkward draws the integers that the word-sized paths are likeliest to get wrong.
var awkward = rapid.Custom(func(t *rapid.T) *big.Int {
	x := big.NewInt(rapid.Int64Range(-2, 2).Draw(t, "offset"))
	switch rapid.IntRange(0, 5).Draw(t, "family") {
	case 3:
		x.Add(x, new(big.Int).Lsh(one, rapid.SampledFrom([]uint{59, 60, 61, 62, 63, 64, 128, 1000}).Draw(t, "power")))
	case 4:
		x.Mul(x, firstField.bigP)
	case 5:
		x.SetInt64(rapid.Int64().Draw(t, "word"))
	}
	if rapid.Bool().Draw(t, "negative") {
		x.Neg(x)
	}
	return x
})

func TestLiftAgreesWithGauss(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 6).Draw(t, "size")
		var b builder
		for range n {
			b.column(awkward.Draw(t, "cost"), false)
			b.row(awkward.Draw(t, "rhs"), false)
		}
		primal, dual := make([][]*big.Rat, n), make([][]*big.Rat, n)
		for i := range n {
			for j := range n {
				a := awkward.Draw(t, "entry")
				b.columns[j][i], primal[i], dual[j] = a, append(primal[i], rat(a)), append(dual[j], rat(a))
			}
		}
		for k := range n {
			primal[k], dual[k] = append(primal[k], rat(b.RHS[k])), append(dual[k], rat(b.Cost[k]))
		}
		x, y := gauss(primal), gauss(dual)
		s, optimal, err := Lift(t.Context(), b.problem(), Basis{slices.Repeat([]bool{true}, n), make([]bool, n)})
		if x == nil && errors.Is(err, ErrSingular) {
			return
		}
		if x == nil || err != nil {
			t.Fatalf("got the error %v for a system whose solution is %v", err, x)
		}
		for k := range n {
			if s.Primal.at(k).Cmp(x[k]) != 0 || s.Dual.at(k).Cmp(y[k]) != 0 {
				t.Fatalf("element %d: got %v and %v, want %v and %v", k, s.Primal.at(k), s.Dual.at(k), x[k], y[k])
			}
		}
		if optimal == slices.ContainsFunc(x, func(x *big.Rat) bool { return x.Sign() < 0 }) {
			t.Fatalf("optimal is %t at %v", optimal, x)
		}
	})
}

func TestLiftJudgesEveryBasis(t *testing.T) {
	p := dense([]int64{1, 1}, []int64{2, 2}, []int64{2, 1}, []int64{1, 3})
	for a := range int32(4) {
		for b := range a {
			_, optimal, err := Lift(t.Context(), p, basisOf([]int32{a, b}, 2, 2))
			if err != nil || optimal != (a == 1) {
				t.Errorf("variables %d and %d: optimal is %t (%v)", a, b, optimal, err)
			}
		}
	}
	for _, basis := range []Basis{{}, basisOf([]int32{0}, 2, 2), basisOf([]int32{0, 1, 2}, 2, 2)} {
		if _, _, err := Lift(t.Context(), p, basis); !errors.Is(err, ErrSingular) {
			t.Errorf("%v: got %v", basis, err)
		}
	}
}

func TestAnUnluckyPrimeIsReplaced(t *testing.T) {
	p := dense([]int64{1}, []int64{1}, []int64{firstPrime})
	lifted, _, err := Lift(t.Context(), p, basisOf([]int32{0}, 1, 1))
	judge, want := verdict(t, p), big.NewRat(1, firstPrime).String()
	for _, got := range []string{judge(lifted, err), judge(Solve(t.Context(), p, nil, nil))} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if !firstField.bigP.ProbablyPrime(0) || firstField.bigP.BitLen() != narrowBits+1 {
		t.Error("firstPrime is not a prime just above the narrow residuals")
	}
}

func TestMalformedProblems(t *testing.T) {
	for want, edit := range map[string]func(*Problem){
		"Free has 1":     func(p *Problem) { p.Free = p.Free[:1] },
		"RowShift has 3": func(p *Problem) { p.RowShift = make([]int32, 3) },
		"3 values":       func(p *Problem) { p.Value = p.Value[:3] },
		"Start":          func(p *Problem) { p.Start[1] = 7 },
		"in row -1":      func(p *Problem) { p.Index[0] = -1 },
		"two entries":    func(p *Problem) { p.Index[0] = 1 },
	} {
		p := dense([]int64{1, 1}, []int64{2, 2}, []int64{2, 1}, []int64{1, 3})
		edit(p)
		_, solveErr := Solve(t.Context(), p, nil, nil)
		_, _, liftErr := Lift(t.Context(), p, Basis{})
		_, imageErr := p.Image()
		for _, err := range []error{solveErr, liftErr, imageErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error about %q", err, want)
			}
		}
	}
}

func TestImageAppliesShifts(t *testing.T) {
	p := dense([]int64{3, 0}, []int64{5}, []int64{7, 1})
	p.Value[1] = new(big.Int).Lsh(minusOne, 2000)
	p.RowShift, p.ColShift, p.CostShift, p.Free[1] = []int32{-1}, []int32{2, -1998}, 3, true
	image, err := p.Image()
	if want := "&{[96 0] [0 -Inf] [+Inf +Inf] [2.5] [+Inf] [0 1 2] [0 0] [14 -2]}"; err != nil || fmt.Sprint(image) != want {
		t.Errorf("got %v, %v; want %s", image, err, want)
	}
}

func BenchmarkGame(b *testing.B) {
	for _, decisions := range []int{150, 500} {
		p := randomGame(seeded(1), decisions, 0)
		s, err := Solve(b.Context(), p, nil, nil)
		if err != nil {
			b.Fatal(err)
		}
		for _, c := range []struct {
			name  string
			start *Basis
			guide Guide
		}{{"lift", &s.Basis, nil}, {"builtin", nil, nil}, {"highs", nil, highsGuide(b)}} {
			b.Run(fmt.Sprintf("%d rows/%s", len(p.RHS), c.name), func(b *testing.B) {
				for b.Loop() {
					if _, err := Solve(b.Context(), p, c.start, c.guide); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
