// Package bitset is a fixed-size set of small numbers, for sparse sweeps.
package bitset

import "math/bits"

// Set holds numbers from 0 up to the size it was made with.
type Set[T ~int32] []uint64

// New returns an empty set.
func New[T ~int32](size int) Set[T] { return make(Set[T], size/64+1) }

// Add puts i in the set.
func (s Set[T]) Add(i T) { s[i>>6] |= 1 << (i & 63) }

// Has reports whether i is in the set.
func (s Set[T]) Has(i T) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Next returns the least member from i on or, if there is none below end, a
// number that is at least end. Members may be added ahead of a sweep.
func (s Set[T]) Next(i, end T) T {
	for i < end {
		if word := s[i>>6] >> (i & 63); word != 0 {
			return i + T(bits.TrailingZeros64(word))
		}
		i = (i | 63) + 1
	}
	return i
}

// Ranks returns a function that counts the members below a number. The set must
// not change while it is in use.
func (s Set[T]) Ranks() func(T) T {
	before := make([]T, len(s))
	for i := 1; i < len(s); i++ {
		before[i] = before[i-1] + T(bits.OnesCount64(s[i-1]))
	}
	return func(i T) T {
		return before[i>>6] + T(bits.OnesCount64(s[i>>6]&(1<<(i&63)-1)))
	}
}

// Copy makes the set agree with another from first up to end, and returns about how
// many members it has there. It works by whole words.
func (s Set[T]) Copy(from Set[T], first, end T) (count int) {
	for i := first >> 6; i <= end>>6; i++ {
		s[i] = from[i]
		count += bits.OnesCount64(s[i])
	}
	return count
}

// After returns a number, from first up to end, with about count members between it and first.
func (s Set[T]) After(first, end T, count int) T {
	i := first >> 6
	for ; count > 0 && i <= end>>6; i++ {
		count -= bits.OnesCount64(s[i])
	}
	return min(i<<6, end)
}
