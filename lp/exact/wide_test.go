package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestWideArithmeticAgreesWithBig(t *testing.T) {
	random, f := rand.New(rand.NewPCG(1, 2)), firstField
	draw := func(bits int) *big.Int {
		x := new(big.Int)
		for range random.IntN(bits + 1) {
			x.Lsh(x, 1).Add(x, big.NewInt(random.Int64N(2)))
		}
		return x.Mul(x, big.NewInt(1-2*random.Int64N(2)))
	}
	for trial := range 2000 {
		words := 1 + trial%5
		quotient, x, factor := draw(64*words-3), draw(64*words-3), random.Uint64N(f.p)
		// Adding x times the factor to start gives the quotient times the prime.
		start := new(big.Int).Mul(quotient, f.bigP)
		start.Sub(start, new(big.Int).Mul(x, new(big.Int).SetUint64(factor)))
		sum, term := make(wide, words), make(wide, words)
		sum.set(start.Mod(start, new(big.Int).Lsh(one, uint(64*words))))
		term.set(x)
		sum.addProduct(term, factor)
		sum.divideExactly(f)
		term.set(quotient)
		if sum.integer(new(big.Int)).Cmp(term.integer(new(big.Int))) != 0 {
			t.Fatalf("the quotient is %x, not %v", sum, quotient)
		}
		if sum.residue(f) != f.residue(quotient) || sum.fitsWord() != quotient.IsInt64() {
			t.Fatalf("%v has the residue %d, and that it fits a word is %v", quotient, sum.residue(f), sum.fitsWord())
		}
	}
}
