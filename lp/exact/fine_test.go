package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func (z *fine[M]) rat() *big.Rat {
	mantissa := new(big.Int)
	for k := len(z.words) - 1; k >= 0; k-- {
		mantissa.Lsh(mantissa, 64).Add(mantissa, new(big.Int).SetUint64(z.words[k]))
	}
	if z.negative {
		mantissa.Neg(mantissa)
	}
	value := new(big.Float).SetInt(mantissa)
	r, _ := value.SetMantExp(value, int(z.exponent)-64*len(z.words)).Rat(nil)
	return r
}

func randomInteger(r *rand.Rand) *big.Int {
	x := big.NewInt(r.Int64N(3) - 1)
	for range r.IntN(8) {
		x.Lsh(x, r.UintN(80)).Add(x, big.NewInt(r.Int64()>>r.IntN(64)))
	}
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestFineNumbersFollowRationals(t *testing.T) {
	t.Run("4 words", followRationals[[4]uint64])
	t.Run("6 words", followRationals[[6]uint64])
	t.Run("12 words", followRationals[[12]uint64])
}

// It works out a - (b/d)·c, where half of the time the two terms nearly or wholly cancel.
func followRationals[M mantissa](t *testing.T) {
	r, zeros := seeded(1), 0
	for range 5000 {
		a, b, c, d := randomInteger(r), randomInteger(r), randomInteger(r), randomInteger(r)
		if d.Sign() == 0 {
			continue
		}
		if r.IntN(2) == 0 {
			a.Mul(b, c).Add(a, big.NewInt(r.Int64N(3)-1))
			b.Mul(b, d)
		}
		got, above, factor, below := newFine[M](a), newFine[M](b), newFine[M](c), newFine[M](d)
		var quotient fine[M]
		quotient.setProduct(new(below.inverse()), &above)
		got.subtractProduct(&factor, &quotient)

		term := new(big.Rat).SetFrac(new(big.Int).Mul(b, c), d)
		want := new(big.Rat).Sub(new(big.Rat).SetInt(a), term)
		if want.Sign() == 0 {
			zeros++
		}
		size := term.Add(term.Abs(term), new(big.Rat).SetInt(new(big.Int).Abs(a)))
		allowed := size.Quo(size, new(big.Rat).SetInt(new(big.Int).Lsh(one, uint(64*len(got.words)-8))))
		fault := new(big.Rat).Sub(got.rat(), want)
		if fault.Abs(fault).Cmp(allowed) > 0 || (got == fine[M]{}) != (want.Sign() == 0) {
			t.Fatalf("%v - %v·%v/%v is %v, not %v", a, b, c, d, want, got.rat())
		}
	}
	if zeros < 100 {
		t.Errorf("only %d sums cancelled", zeros)
	}
}
