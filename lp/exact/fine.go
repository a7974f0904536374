package exact

import (
	"math/big"
	"math/bits"
)

// A mantissa is a fraction from 1/2 up to 1, with its least significant word first.
type mantissa interface {
	[4]uint64 | [6]uint64 | [12]uint64 | [48]uint64
}

// A fine number is a rational held twice: as a long float, which gives its sign and size, and modulo
// the first prime, which tells a true 0 from rounding error. So it needs no tolerance at any scale.
type fine[M mantissa] struct {
	words M
	// residue is in Montgomery's form. If it is 0, so is every other field.
	residue  uint64
	exponent int32
	negative bool
}

func newFine[M mantissa](x *big.Int) (z fine[M]) {
	if z.residue = firstField.product(firstField.residue(x), firstField.shift); z.residue != 0 {
		z.setFloat(x)
	}
	return z
}

// setFloat leaves the residue alone. X must not be 0.
func (z *fine[M]) setFloat(x *big.Int) {
	z.exponent, z.negative = int32(x.BitLen()), x.Sign() < 0
	var top big.Int
	top.Rsh(top.Lsh(top.Abs(x), uint(64*len(z.words))), uint(x.BitLen()))
	words := make(wide, len(z.words))
	words.set(&top)
	for k, word := range words {
		z.words[k] = word
	}
}

func (z *fine[M]) isZero() bool { return z.residue == 0 }

func (z *fine[M]) isPositive() bool { return z.residue != 0 && !z.negative }

func (z *fine[M]) negate() {
	z.residue, z.negative = firstField.difference(0, z.residue), z.isPositive()
}

// setProduct sets z, which must be neither a nor b, to their product.
func (z *fine[M]) setProduct(a, b *fine[M]) {
	switch unit := firstField.one; {
	case a.isZero() || b.isZero():
		*z = fine[M]{}
		return
	case a.residue == unit || a.residue == firstField.p-unit:
		z.words, z.exponent = b.words, b.exponent
	default:
		z.multiplyWords(a, b)
	}
	z.residue, z.negative = firstField.product(a.residue, b.residue), a.negative != b.negative
}

// multiplyWords leaves out the partial products that lie wholly below the last word.
func (z *fine[M]) multiplyWords(a, b *fine[M]) {
	last := len(z.words) - 1
	var low, middle, high, below uint64
	for column := 0; column <= last; column++ {
		for i := column; i <= last; i++ {
			h, l := bits.Mul64(a.words[i], b.words[last+column-i])
			var carry uint64
			low, carry = bits.Add64(low, l, 0)
			middle, carry = bits.Add64(middle, h, carry)
			high, _ = bits.Add64(high, 0, carry)
		}
		if column == 0 {
			below = low
		} else {
			z.words[column-1] = low
		}
		low, middle, high = middle, high, 0
	}
	z.words[last], z.exponent = low, a.exponent+b.exponent
	if low>>63 == 0 {
		for k := 0; k <= last; k++ {
			z.words[k], below = z.words[k]<<1|below>>63, z.words[k]
		}
		z.exponent--
	}
}

// subtractProduct subtracts a·b. It is quickest if a is the one that is often 1 or -1.
func (z *fine[M]) subtractProduct(a, b *fine[M]) {
	var product fine[M]
	product.setProduct(a, b)
	residue := firstField.difference(z.residue, product.residue)
	product.negative = !product.negative
	switch {
	case product.isZero():
	case residue == 0:
		*z = fine[M]{}
	case z.isZero():
		*z = product
	case z.isSmaller(&product):
		product.addSmaller(z)
		*z = product
	default:
		z.addSmaller(&product)
	}
	z.residue = residue
}

// isSmaller compares the sizes of two numbers that are not 0.
func (z *fine[M]) isSmaller(x *fine[M]) bool {
	if z.exponent != x.exponent {
		return z.exponent < x.exponent
	}
	k := len(z.words) - 1
	for k > 0 && z.words[k] == x.words[k] {
		k--
	}
	return z.words[k] < x.words[k]
}

// addSmaller adds a float that is no larger in size. It leaves the residue alone.
func (z *fine[M]) addSmaller(x *fine[M]) {
	last, apart := len(z.words)-1, uint(z.exponent-x.exponent)
	var aligned M
	above, shift := uint64(0), apart%64
	for k, from := last-int(apart/64), last; k >= 0; k, from = k-1, from-1 {
		aligned[k], above = x.words[from]>>shift|above, x.words[from]<<(63-shift)<<1
	}
	var carry uint64
	if z.negative != x.negative {
		for k := 0; k <= last; k++ {
			z.words[k], carry = bits.Sub64(z.words[k], aligned[k], carry)
		}
		z.normalise()
		return
	}
	for k := 0; k <= last; k++ {
		z.words[k], carry = bits.Add64(z.words[k], aligned[k], carry)
	}
	if carry != 0 {
		for k := last; k >= 0; k-- {
			z.words[k], carry = z.words[k]>>1|carry<<63, z.words[k]
		}
		z.exponent++
	}
}

// normalise shifts out leading zeros. If nothing else is left, the last bit stands in.
func (z *fine[M]) normalise() {
	last := len(z.words) - 1
	top := last
	for top > 0 && z.words[top] == 0 {
		top--
	}
	z.words[0] |= 1
	shift := uint(bits.LeadingZeros64(z.words[top]))
	if shift == 0 && top == last {
		return
	}
	var shifted M
	below := uint64(0)
	for from := 0; from <= top; from++ {
		shifted[from+last-top], below = z.words[from]<<shift|below, z.words[from]>>(63-shift)>>1
	}
	z.words, z.exponent = shifted, z.exponent-int32(64*(last-top))-int32(shift)
}

// inverse returns 1/z.
func (z *fine[M]) inverse() fine[M] {
	if z.residue == firstField.one || z.residue == firstField.p-firstField.one {
		return *z
	}
	words := make(wide, len(z.words))
	for k := range words {
		words[k] = z.words[k]
	}
	var quotient big.Int
	quotient.Quo(quotient.Lsh(one, uint(128*len(words))), words.integer(new(big.Int)))
	inverse := fine[M]{residue: firstField.inverse(z.residue)}
	inverse.setFloat(&quotient)
	inverse.exponent, inverse.negative = inverse.exponent-z.exponent-int32(64*len(words)), z.negative
	return inverse
}

// ratioIsSmaller reports whether |a/b| is less than |c/d|. None may be 0.
func ratioIsSmaller[M mantissa](a, b, c, d *fine[M]) bool {
	if lead := a.exponent + d.exponent - c.exponent - b.exponent; lead < -1 || lead > 1 {
		return lead < 0
	}
	var left, right fine[M]
	left.multiplyWords(a, d)
	right.multiplyWords(c, b)
	return left.isSmaller(&right)
}
