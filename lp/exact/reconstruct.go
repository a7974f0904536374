package exact

import (
	"context"
	"math/big"
)

const (
	// marginBits is how far numerator and denominator must each stay below the square root of the modulus.
	// One residue in about 2^(2·marginBits) then passes for a fraction by chance, which only wastes a check.
	marginBits = 8
	// leadingBits is how much of two remainders a word-sized run of Euclid's algorithm looks at, leaving room for sums.
	leadingBits = 62
)

// fractions guesses the vector that the digits spell. It is false if there are too few, or if cancelled.
func (x *expansion) fractions(ctx context.Context) (Vector, bool) {
	limit := x.modulus.BitLen()/2 - marginBits
	den := denominator(ctx, x.probe, x.modulus, limit)
	for den != nil && den.BitLen() <= limit {
		num, misfit := x.numerators(ctx, den, limit)
		if misfit == none {
			return Vector{num, den}, num != nil
		}
		// The probe's fraction lost a factor of the common denominator by cancellation.
		var scaled big.Int
		scaled.Mul(x.element(new(big.Int), misfit), den)
		factor := denominator(ctx, &scaled, x.modulus, limit)
		if factor == nil || factor.Cmp(one) == 0 {
			break
		}
		den.Mul(den, factor)
	}
	return Vector{}, false
}

// numerators multiplies each element by den. It stops at the first that is not then an integer of limit bits,
// and returns its index. It returns nil and none if cancelled.
func (x *expansion) numerators(ctx context.Context, den *big.Int, limit int) (num []*big.Int, misfit int) {
	// An integer needs only half the digits of a fraction, and one more shows that it is an integer.
	length := min(len(x.digits), (len(x.digits)+1)/2+1)
	modulus := new(big.Int).Exp(x.base, big.NewInt(int64(length)), nil)
	num = zeros(len(x.digits[0]))
	firstWith := map[uint64]int{} // flows repeat their values, so each is worked out once
	places := x.places(den, modulus, length)
	sum := make(wide, len(places[0]))
	var product, quotient, remainder big.Int
	for j, digit := range x.digits[0] {
		if digit == 0 && x.isZero(j) {
			continue
		}
		if twin, ok := firstWith[digit]; ok && x.equal(j, twin) {
			num[j] = num[twin]
			continue
		}
		if ctx.Err() != nil {
			return nil, none
		}
		clear(sum)
		for k, place := range places {
			sum.addProduct(place, x.digits[k][j])
		}
		quotient.QuoRem(sum.integer(&product), modulus, &remainder)
		if remainder.BitLen() > limit && remainder.Sub(&remainder, modulus).BitLen() > limit {
			return nil, j
		}
		firstWith[digit], num[j] = j, new(big.Int).Set(&remainder)
	}
	return num, none
}

// places returns what each digit's place is worth, times den and modulo the modulus. They leave
// room for a sum of digits' multiples.
func (x *expansion) places(den, modulus *big.Int, length int) []wide {
	places, worth := make([]wide, length), new(big.Int).Set(den)
	for k := range places {
		places[k] = make(wide, modulus.BitLen()/64+3)
		places[k].set(worth.Mod(worth, modulus))
		worth.Mul(worth, x.base)
	}
	return places
}

// element sets z to element j.
func (x *expansion) element(z *big.Int, j int) *big.Int {
	var digit big.Int
	z.SetUint64(0)
	for k := len(x.digits) - 1; k >= 0; k-- {
		z.Mul(z, x.base).Add(z, digit.SetUint64(x.digits[k][j]))
	}
	return z
}

func (x *expansion) isZero(j int) bool {
	for _, digits := range x.digits {
		if digits[j] != 0 {
			return false
		}
	}
	return true
}

func (x *expansion) equal(i, j int) bool {
	for _, digits := range x.digits {
		if digits[i] != digits[j] {
			return false
		}
	}
	return true
}

// denominator returns d > 0 such that d, and d·residue modulo modulus, have at most limit bits; or nil if there is
// none, or if cancelled.
// It runs Euclid's algorithm half way, keeping r0 ≡ t0·residue and r1 ≡ t1·residue. This is rational reconstruction;
// see von zur Gathen and Gerhard, "Modern Computer Algebra", section 5.10.
func denominator(ctx context.Context, residue, modulus *big.Int, limit int) *big.Int {
	r0, r1 := new(big.Int).Set(modulus), new(big.Int).Mod(residue, modulus)
	t0, t1 := big.NewInt(0), big.NewInt(1)
	var quotient, product big.Int
	var steps euclidSteps
	for r1.BitLen() > limit {
		if ctx.Err() != nil {
			return nil
		}
		if r1.BitLen() > limit+leadingBits && steps.foresee(r0, r1) {
			steps.apply(r0, r1)
			steps.apply(t0, t1)
			continue
		}
		quotient.QuoRem(r0, r1, r0)
		t0.Sub(t0, product.Mul(&quotient, t1))
		r0, r1, t0, t1 = r1, r0, t1, t0
	}
	if t1.BitLen() > limit {
		return nil
	}
	return t1.Abs(t1)
}

// euclidSteps is several steps of Euclid's algorithm as one matrix [a b; c d], after Lehmer. See Knuth,
// "The Art of Computer Programming", volume 2, section 4.5.2, Algorithm L.
type euclidSteps struct {
	a, b, c, d big.Int
	s, t       big.Int // scratch
}

// foresee collects the steps that the leading bits of r0 > r1 determine, and reports whether there are any.
func (e *euclidSteps) foresee(r0, r1 *big.Int) bool {
	shift := uint(r0.BitLen() - leadingBits)
	x, y := e.s.Rsh(r0, shift).Int64(), e.t.Rsh(r1, shift).Int64()
	var a, b, c, d int64 = 1, 0, 0, 1
	for y+c != 0 && y+d != 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) {
			break
		}
		a, b, c, d = c, d, a-q*c, b-q*d
		x, y = y, x-q*y
	}
	e.a.SetInt64(a)
	e.b.SetInt64(b)
	e.c.SetInt64(c)
	e.d.SetInt64(d)
	return b != 0
}

func (e *euclidSteps) apply(u, v *big.Int) {
	e.s.Mul(&e.c, u)
	e.t.Mul(&e.b, v)
	u.Mul(u, &e.a).Add(u, &e.t)
	v.Mul(v, &e.d).Add(v, &e.s)
}
