package format

import (
	"fmt"
	"math/big"
)

// maxTotalShown is the longest fraction that a message spells out.
const maxTotalShown = 40

// distribution returns the probabilities that a chance node's row stands for.
func (s *source) distribution(offset int, node string, row []*numeral) []*big.Rat {
	values := make([]*big.Rat, len(row))
	total := zero
	for i, entry := range row {
		if entry.value.Sign() < 0 {
			s.failAt(offset, "chance node %s has the negative probability %.40s", node, entry.text)
		}
		values[i], total = entry.value, s.add(offset, total, entry.value)
	}
	if s.err != nil || total.Cmp(one) == 0 {
		return values
	}
	problem := func() string {
		return fmt.Sprintf("the probabilities of chance node %s sum to %s, not 1", node, showTotal(total))
	}
	restored := restore(row, total)
	switch {
	case restored == nil:
		s.failAt(offset, "%s, and rounding does not explain it", problem())
	case s.options.Strict:
		s.failAt(offset, "%s; they look rounded, but strict reading does not restore them", problem())
	default:
		s.builder.CountRestored()
	}
	return restored
}

func showTotal(total *big.Rat) string {
	if places, exact := total.FloatPrec(); exact && places < maxTotalShown && total.Num().BitLen() < 3*maxTotalShown {
		return total.FloatString(places)
	}
	if text := total.RatString(); len(text) <= maxTotalShown {
		return text
	}
	return "about " + new(big.Float).SetRat(total).Text('g', 20)
}
