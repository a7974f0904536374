package format

import (
	"math/big"
	"slices"

	"tmecor/game"
)

const (
	// A file may ask for this many machine words of numbers, plus some for each
	// of its bytes. Exponents and inner payoffs could otherwise turn a small file
	// into gigabytes.
	baseAllowance    = 1 << 24
	allowancePerByte = 4
	// wordsPerNumber is about what a big.Rat costs besides its digits.
	wordsPerNumber = 10
	// Reducing a sum takes time quadratic in its denominator's words. Charging a
	// fraction of that square stops a long sum of unlike fractions in seconds.
	reductionDiscount = 2
)

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
)

// numeral is a number and the way it was written.
type numeral struct {
	text  string
	value *big.Rat
}

func (s *source) number(t token) *numeral {
	if n, ok := s.numbers[t.text]; ok {
		return n
	}
	value, err := game.ParseNumber(t.text)
	if err != nil {
		s.failAt(t.start, "%w", err)
		value = zero
	}
	s.spend(t.start, words(value))
	n := &numeral{t.text, value}
	s.numbers[t.text] = n
	return n
}

func words(x *big.Rat) int64 {
	return int64(wordsPerNumber + (x.Num().BitLen()+x.Denom().BitLen())/64)
}

func (s *source) spend(offset int, words int64) {
	if s.allowance -= words; s.allowance < 0 {
		s.failAt(offset, "the numbers so far, with their sums, are longer than the limit for a file of this size")
	}
}

func (s *source) add(offset int, a, b *big.Rat) *big.Rat {
	if a.Sign() == 0 || s.err != nil {
		return b
	}
	if b.Sign() == 0 {
		return a
	}
	sum := new(big.Rat).Add(a, b)
	length := int64(max(a.Denom().BitLen(), b.Denom().BitLen()) / 64)
	s.spend(offset, length*length/reductionDiscount+int64(sum.Num().BitLen()/64))
	return sum
}

func equalNumbers(a, b []*big.Rat) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x == y || x.Cmp(y) == 0 })
}

// payoffs has a value for each player. It becomes an outcome at its first leaf.
type payoffs struct {
	values   []*big.Rat
	outcome  game.Outcome
	declared bool
}

func (s *source) zeroPayoffs() *payoffs {
	return &payoffs{values: slices.Repeat([]*big.Rat{zero}, len(s.header.Players))}
}

// payoffList reads payoffs up to the brace that closes the list opened at start.
func (s *source) payoffList(start int) *payoffs {
	values := make([]*big.Rat, 0, len(s.header.Players))
	for ; s.inList(); s.accept(commaToken) {
		values = append(values, s.number(s.expect(wordToken, "a payoff, or }")).value)
	}
	if players := len(s.header.Players); len(values) > players {
		s.failAt(start, "the outcome has %d payoffs for %d players (a comma always separates payoffs)", len(values), players)
	} else if len(values) < players {
		s.failAt(start, "the outcome has %d payoffs for %d players", len(values), players)
	}
	return &payoffs{values: values}
}

func (s *source) leaf(p *payoffs) {
	if !p.declared {
		p.outcome, p.declared = s.builder.Outcome(p.values...), true
	}
	s.builder.Leaf(p.outcome)
}
