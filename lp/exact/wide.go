package exact

import (
	"math/big"
	"math/bits"
)

// A wide is an integer of a fixed number of words in two's complement, the least significant
// first. Its arithmetic wraps round, and costs far less than a big.Int's of a few words.
type wide []uint64

// set makes w equal x, which must fit.
func (w wide) set(x *big.Int) {
	clear(w)
	for k, word := range x.Bits() {
		w[k*bits.UintSize/64] |= uint64(word) << (k * bits.UintSize % 64)
	}
	if x.Sign() < 0 {
		var borrow uint64
		for k := range w {
			w[k], borrow = bits.Sub64(0, w[k], borrow)
		}
	}
}

// integer returns w, taken to have no sign.
func (w wide) integer(z *big.Int) *big.Int {
	words := z.Bits()[:0]
	for _, word := range w {
		for shift := 0; shift < 64; shift += bits.UintSize {
			words = append(words, big.Word(word>>shift))
		}
	}
	return z.SetBits(words)
}

// addProduct adds x times a word. X is as long as w.
func (w wide) addProduct(x wide, factor uint64) {
	var carry uint64
	for k, word := range x[:len(w)] {
		high, low := bits.Mul64(word, factor)
		low, first := bits.Add64(low, w[k], 0)
		high, _ = bits.Add64(high, 0, first)
		low, second := bits.Add64(low, carry, 0)
		w[k] = low
		carry, _ = bits.Add64(high, 0, second)
	}
}

// divideExactly divides by the field's prime. The quotient must be an integer that fits, but w
// may have wrapped round. See Jebelean, "An algorithm for exact division", 1993.
func (w wide) divideExactly(f *primeField) {
	var carry uint64
	for k, word := range w {
		word, borrow := bits.Sub64(word, carry, 0)
		w[k] = word * f.pInverse
		high, _ := bits.Mul64(w[k], f.p)
		carry = high + borrow
	}
}

func (w wide) residue(f *primeField) uint64 {
	r := f.reduce(int64(w[len(w)-1]))
	for k := len(w) - 2; k >= 0; k-- {
		_, r = bits.Div64(r, w[k], f.p)
	}
	return r
}

// fitsWord reports whether w is the same as its first word, with a sign.
func (w wide) fitsWord() bool {
	for _, word := range w[1:] {
		if int64(word) != int64(w[0])>>63 {
			return false
		}
	}
	return true
}
