package exact

import (
	"context"
	"math/big"
	"math/bits"
)

// narrowBits bounds the right side and the summed coefficients of an equation whose residual is kept in an int64.
// The residual then stays below 2^narrowBits, and so below the prime.
const narrowBits = 61

// A system is a regular square system of integer equations with its factors modulo a prime.
// Equations and unknowns are stored in the order of the pivots.
type system struct {
	field        *primeField
	lower, upper *sparse[uint64]
	inverse      []uint64
	equationOf   []int32 // the caller's number for each equation
	placeOf      []int32 // of each of the caller's unknowns

	equations sparse[*big.Int]
	words     []uint64 // the coefficients of narrow equations, in two's complement
	narrow    []bool
}

// primalSystem returns B x = b, given B by columns.
func primalSystem(field *primeField, f *factors[uint64], byCol sparse[*big.Int]) *system {
	s := &system{field: field, lower: &f.lower, upper: &f.upper, inverse: f.inverse, equationOf: f.row, placeOf: invert(f.col)}
	s.store(byCol.transpose(len(f.row)))
	return s
}

// dualSystem returns Bᵀ y = c, given B by columns.
func dualSystem(field *primeField, f *factors[uint64], byCol sparse[*big.Int]) *system {
	s := &system{field: field, lower: &f.upper, upper: &f.lower, inverse: f.inverse, equationOf: f.col, placeOf: invert(f.row)}
	s.store(byCol)
	return s
}

func (s *system) store(equations sparse[*big.Int]) {
	s.equations = equations.pick(s.equationOf)
	s.equations.renumber(s.placeOf)
	s.words, s.narrow = make([]uint64, len(s.equations.value)), make([]bool, len(s.equationOf))
	for i := range s.narrow {
		var total uint64
		for k := s.equations.start[i]; k < s.equations.start[i+1] && total < 1<<narrowBits; k++ {
			if value := s.equations.value[k]; value.BitLen() > narrowBits {
				total = 1 << narrowBits
			} else {
				word := value.Int64()
				s.words[k] = uint64(word)
				total += uint64(max(word, -word))
			}
		}
		s.narrow[i] = total < 1<<narrowBits
	}
}

// solve returns the exact solution for a right side. It adds digits until they spell fractions that satisfy
// every equation, so the work follows the size of the answer and not a bound on it. See Dixon, "Exact solution of
// linear equations using p-adic expansions", 1982.
func (s *system) solve(ctx context.Context, rhs []*big.Int) (Vector, error) {
	rhs = gather(rhs, s.equationOf)
	r := newResidual(s, rhs)
	x := newExpansion(s.field.bigP)
	for nextTry := 1; ctx.Err() == nil; {
		x.add(r.nextDigits())
		if len(x.digits) < nextTry {
			continue
		}
		nextTry += 1 + nextTry/8
		if solution, ok := x.fractions(ctx); ok && s.satisfiedBy(ctx, solution, rhs) {
			return Vector{gather(solution.Num, s.placeOf), solution.Den}, nil
		}
	}
	return Vector{}, ctx.Err()
}

// satisfiedBy is the check that every result rests on. It is false if cancelled.
func (s *system) satisfiedBy(ctx context.Context, x Vector, rhs []*big.Int) bool {
	var a accumulator
	for i, target := range rhs {
		index, value := s.equations.line(i)
		if a.deficit(target, index, value, x).Sign() != 0 || ctx.Err() != nil {
			return false
		}
	}
	return true
}

// A residual is (b - B x)/p^k, where x is the first k digits of the solution.
type residual struct {
	*system
	small []int64
	// large is nil where small serves. Elsewhere negated holds the equation's coefficients, as wide as that.
	large, negated []wide
}

func newResidual(s *system, rhs []*big.Int) *residual {
	r := &residual{system: s, small: make([]int64, len(rhs)), large: make([]wide, len(rhs)), negated: make([]wide, len(rhs))}
	var negative big.Int
	for i, b := range rhs {
		if s.narrow[i] && b.BitLen() <= narrowBits {
			r.small[i] = b.Int64()
			continue
		}
		// A residual is never larger than both the right side and the summed coefficients.
		_, values := s.equations.line(i)
		length := b.BitLen()
		for _, value := range values {
			length = max(length, value.BitLen()+bits.Len(uint(len(values))))
		}
		// This leaves the top word as small as a narrow residual.
		words := (length+63-narrowBits)/64 + 1
		all := make(wide, words*(1+len(values)))
		r.large[i], r.negated[i] = all[:words], all[words:]
		r.large[i].set(b)
		for k, value := range values {
			r.negated[i][k*words:][:words].set(negative.Neg(value))
		}
	}
	return r
}

// nextDigits returns the next digit of every unknown, and moves the residual past them.
func (r *residual) nextDigits() []uint64 {
	digits := make([]uint64, len(r.small))
	for i := range digits {
		if r.large[i] == nil {
			digits[i] = r.field.reduce(r.small[i])
		} else {
			digits[i] = r.large[i].residue(r.field)
		}
	}
	r.field.substitute(r.lower, r.inverse, r.upper, digits)
	start, index := r.equations.start, r.equations.index
	for i := range digits {
		if r.large[i] != nil {
			r.advanceLarge(i, digits)
			continue
		}
		// The division by p is exact and its quotient fits a word, so arithmetic modulo 2^64 finds it.
		sum := uint64(r.small[i])
		for k := start[i]; k < start[i+1]; k++ {
			sum -= r.words[k] * digits[index[k]]
		}
		r.small[i] = int64(sum * r.field.pInverse)
	}
	return digits
}

func (r *residual) advanceLarge(i int, digits []uint64) {
	sum := r.large[i]
	index, _ := r.equations.line(i)
	for k, j := range index {
		if digits[j] != 0 {
			sum.addProduct(r.negated[i][k*len(sum):], digits[j])
		}
	}
	sum.divideExactly(r.field)
	if small := int64(sum[0]); r.narrow[i] && sum.fitsWord() && -1<<narrowBits < small && small < 1<<narrowBits {
		r.small[i], r.large[i] = small, nil
	}
}

// probeWeightBits keeps the probe's weights small, since they add to the digits needed.
const probeWeightBits = 12

// An expansion is a vector modulo p^k, as k digits in base p for each element.
type expansion struct {
	base, modulus *big.Int
	digits        [][]uint64 // the least significant digits come first
	// probe is a fixed combination of the elements. It has nearly their common denominator,
	// so it tells cheaply whether there are digits enough.
	probe *big.Int
}

func newExpansion(base *big.Int) *expansion {
	return &expansion{base: base, modulus: big.NewInt(1), probe: new(big.Int)}
}

func (x *expansion) add(digits []uint64) {
	var high, low uint64
	for j, digit := range digits {
		h, l := bits.Mul64(digit, scramble(uint64(j))>>(64-probeWeightBits)+1)
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	sum := new(big.Int).SetUint64(high)
	sum.Lsh(sum, 64).Add(sum, new(big.Int).SetUint64(low))
	x.probe.Add(x.probe, sum.Mul(sum, x.modulus))
	x.modulus.Mul(x.modulus, x.base)
	x.digits = append(x.digits, digits)
}

// scramble is a fixed hash whose high bits look random. It stands in for a generator, so that runs repeat exactly.
func scramble(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x = (x + 1) * odd
	return (x ^ x>>29) * odd
}
