package seqform

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"tmecor/game"
)

// Form is a match in sequence form.
type Form struct {
	// Trees holds each side's sequences.
	Trees [2]*Tree
	// Payoffs holds the payoff matrix as each side sees it: its own sequences
	// are the rows, and the entries are its own gains, so negated for Min.
	Payoffs [2]*Matrix
	// Denominator is the common denominator of the matrix entries.
	Denominator *big.Int
}

// New builds the sequence form of a match.
func New(ctx context.Context, match *game.Match) (*Form, error) {
	w := newWalk(ctx, match)
	if err := w.visit(game.Root, [2]Sequence{}, certain); err != nil {
		return nil, err
	}
	var orders [2][]game.Infoset
	var timeable [2]bool
	var both sync.WaitGroup
	for side, d := range w.drafts {
		both.Go(func() { orders[side], timeable[side] = d.order() })
	}
	numerators, denominator := w.numerators()
	entries, numerators := sumDuplicates(w.entries, numerators, w.drafts)
	if both.Wait(); ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	for side, d := range w.drafts {
		if !timeable[side] {
			w.drafts[side] = d.reorder(orders[side], entries, game.Side(side))
			entries, numerators = sumDuplicates(entries, numerators, w.drafts)
		}
	}

	f := &Form{Denominator: denominator}
	for side, d := range w.drafts {
		paid := make([]bool, len(d.node))
		for _, e := range entries {
			paid[e.sequences[side]] = true
		}
		tree, renumbered := d.finish(paid)
		tree.order, tree.reordered = orders[side], !timeable[side]
		f.Trees[side] = tree
		for i := range entries {
			entries[i].sequences[side] = renumbered[entries[i].sequences[side]]
		}
	}
	for side, tree := range f.Trees {
		both.Go(func() { f.Payoffs[side] = newMatrix(entries, numerators, game.Side(side), tree.NumSequences()) })
	}
	both.Wait()
	return f, nil
}

// Utilities returns the scaled gain of each of a side's sequences against the
// opponent's sequence weights.
func (f *Form) Utilities(side game.Side, opposing []float64) []float64 {
	utility := make([]float64, f.Trees[side].NumSequences())
	f.SetUtilities(utility, side, opposing)
	return utility
}

// SetUtilities is Utilities into the caller's slice.
func (f *Form) SetUtilities(utility []float64, side game.Side, opposing []float64) {
	clear(utility)
	for s, weight := range opposing {
		if weight != 0 {
			f.Payoffs[side.Opponent()].Inflict(utility, Sequence(s), weight)
		}
	}
}

// Value converts a side's utility, a numerator over scale in the matrix's
// integer units, into the maximisers' payoff.
func (f *Form) Value(side game.Side, utility, scale *big.Int) *big.Rat {
	value := new(big.Rat).SetFrac(utility, new(big.Int).Mul(scale, f.Denominator))
	if side == game.Min {
		value.Neg(value)
	}
	return value
}

// Unit returns the payoff that 1 stands for in the matrices' floating-point
// image. It is infinite or zero for payoffs beyond the range of a float64.
func (f *Form) Unit() float64 {
	unit := new(big.Float).SetMantExp(big.NewFloat(1), f.Payoffs[game.Max].Shift())
	approximate, _ := unit.Quo(unit, new(big.Float).SetInt(f.Denominator)).Float64()
	return approximate
}

// entry is a payoff for a pair of sequences; term indexes a table of numbers.
type entry struct {
	sequences [2]Sequence
	term      int32
}

// rowStarts returns where each of a side's rows starts, once the entries are in their order.
func rowStarts(entries []entry, side game.Side, rows int) []int32 {
	start := make([]int32, rows+1)
	for _, e := range entries {
		start[e.sequences[side]+1]++
	}
	for row := range rows {
		start[row+1] += start[row]
	}
	return start
}

// sortBySide is a stable counting sort.
func sortBySide(sorted, entries []entry, side game.Side, rows int) {
	next := rowStarts(entries, side, rows)
	for _, e := range entries {
		sorted[next[e.sequences[side]]] = e
		next[e.sequences[side]]++
	}
}

// sumDuplicates leaves one non-zero entry for each pair of sequences, and
// returns the table of numbers extended by the sums.
func sumDuplicates(entries []entry, numbers []*big.Int, drafts [2]*draft) ([]entry, []*big.Int) {
	byMin := make([]entry, len(entries))
	sortBySide(byMin, entries, game.Min, len(drafts[game.Min].node))
	sortBySide(entries, byMin, game.Max, len(drafts[game.Max].node))
	sums := map[[2]int32]int32{}
	merged := entries[:0]
	for _, e := range entries {
		if len(merged) == 0 || merged[len(merged)-1].sequences != e.sequences {
			merged = append(merged, e)
			continue
		}
		last := &merged[len(merged)-1]
		pair := [2]int32{last.term, e.term}
		if _, known := sums[pair]; !known {
			sums[pair] = int32(len(numbers))
			numbers = append(numbers, new(big.Int).Add(numbers[last.term], numbers[e.term]))
		}
		last.term = sums[pair]
	}
	return slices.DeleteFunc(merged, func(e entry) bool { return numbers[e.term].Sign() == 0 }), numbers
}

// WithPayoffs returns a form with the same trees, in which each of Max's entries is
// replaced by what change makes of it. Change must not modify its argument, or return 0.
func (f *Form) WithPayoffs(change func(*big.Int) *big.Int) *Form {
	changed := *f
	numbers := slices.Clone(f.Payoffs[game.Max].exact)
	for term, used := range f.Payoffs[game.Max].usedTerms() {
		if used {
			numbers[term] = change(numbers[term])
		}
	}
	for side, m := range f.Payoffs {
		changed.Payoffs[side] = &Matrix{start: m.start, columns: m.columns, terms: m.terms, exact: numbers}
		changed.Payoffs[side].setNumbers(game.Side(side))
	}
	return &changed
}
