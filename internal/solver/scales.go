package solver

import (
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/seqform"
)

// These were chosen on Kuhn and Leduc with payoffs spread in five ways, over 10^6 to 10^30.
const (
	// A payoff that is visibleBits shorter than the longest is below a float solver's tolerances.
	visibleBits = 30
	// If a quarter of the payoffs are faintBits shorter, CFR's errors drown them.
	faintBits = 16
	// Gaps of over clusterBits between the payoffs' lengths are narrowed, to temperedBits in
	// all but leastGapBits each. With 16 in all, solves took twice as long.
	clusterBits, temperedBits, leastGapBits = 4, 10, 2
)

// scales counts a form's payoffs by how many bits shorter they are than the longest. It is nil if none is faint.
type scales []int

func scalesOf(form *seqform.Form) scales {
	payoffs := form.Payoffs[game.Max]
	if payoffs.Shift() <= faintBits {
		return nil
	}
	counts := make(scales, payoffs.Shift())
	for s := range seqform.Sequence(form.Trees[game.Max].NumSequences()) {
		for i := range payoffs.Row(s) {
			counts[payoffs.Shift()-payoffs.Entry(s, i).BitLen()]++
		}
	}
	return counts
}

// shorterBy counts the payoffs that are at least so many bits shorter than the longest.
func (s scales) shorterBy(bits int) (count int) {
	for _, n := range s[min(bits, len(s)):] {
		count += n
	}
	return count
}

// temper returns a form in which floating point sees more of the payoffs, or else the form itself.
// Where a few vast stakes dwarf the rest, an equilibrium's support seldom depends on just how vast
// they are, so this raises each cluster of sizes to a little below the last.
func (s scales) temper(form *seqform.Form) *seqform.Form {
	if 4*s.shorterBy(faintBits) <= s.shorterBy(0) {
		return form
	}
	// Each gap is kept at the length that ends it.
	gaps, wide, last := make([]int, len(s)), 0, 0
	for bits, count := range s {
		if count > 0 && bits-last > clusterBits {
			gaps[bits] = bits - last
			wide++
		}
		if count > 0 {
			last = bits
		}
	}
	raises, raise := make([]uint, len(s)), 0
	for bits, gap := range gaps {
		raise += max(gap-max(temperedBits/max(wide, 1), leastGapBits), 0)
		raises[bits] = uint(raise)
	}
	if slices.Max(raises) == 0 {
		return form
	}
	return form.WithPayoffs(func(payoff *big.Int) *big.Int {
		return new(big.Int).Lsh(payoff, raises[len(s)-payoff.BitLen()])
	})
}
