package reductions

import (
	"math/big"
	"math/bits"
	"slices"
)

// splitMix is the SplitMix64 generator. A seed must give the same instance for
// ever, and math/rand does not promise how it turns bits into ranges.
type splitMix struct{ state uint64 }

func (s *splitMix) next() uint64 {
	s.state += 0x9e3779b97f4a7c15
	z := s.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below returns a number from 0 to n-1, uniform to within n/2⁶⁴.
func (s *splitMix) below(n int) int {
	high, _ := bits.Mul64(s.next(), uint64(n))
	return int(high)
}

// fraction returns a multiple of 2⁻⁵³ that is at least 0 and less than 1.
func (s *splitMix) fraction() float64 { return float64(s.next()>>11) / (1 << 53) }

// distinct returns count different numbers from 1 to n, in increasing order.
func (s *splitMix) distinct(count, n int) []int {
	chosen := make([]int, 0, count)
	for len(chosen) < count {
		if number := s.below(n) + 1; !slices.Contains(chosen, number) {
			chosen = append(chosen, number)
		}
	}
	slices.Sort(chosen)
	return chosen
}

// pick draws an index by weights that sum to 1. It returns -1 if none is positive.
func (s *splitMix) pick(count int, weight func(int) *big.Rat) int {
	left, picked := s.fraction(), -1
	for i := 0; i < count && left >= 0; i++ {
		if w := weight(i); w != nil && w.Sign() > 0 {
			share, _ := w.Float64()
			left, picked = left-share, i
		}
	}
	return picked
}
