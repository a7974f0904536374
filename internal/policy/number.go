package policy

import (
	"math/big"
	"strconv"
	"strings"

	"tmecor/game"
)

var (
	// hexFloat has room for a long double's digits and for any double's exponent.
	hexFloat  = pattern(`^[+-]?0[xX][0-9a-fA-F]{1,32}(?:\.[0-9a-fA-F]{0,32})?[pP][+-]?\d{1,4}$`)
	notFinite = pattern(`^(?i)[+-]?(?:nan|inf|infinity)\b`)
)

// probability reads a fraction, a decimal, a hex float or a percentage, exactly.
func (f *File) probability(s span) (*big.Rat, error) {
	s = s.trim()
	if len(s.text) > 1 && strings.ContainsAny(s.text, "xX") && hexFloat().MatchString(s.text) {
		if number, ok := new(big.Rat).SetString(s.text); ok {
			return number, nil
		}
	}
	digits, percent := strings.CutSuffix(s.text, "%")
	number, err := game.ParseNumber(strings.TrimSpace(digits))
	switch {
	case err != nil && notFinite().MatchString(s.text):
		return nil, f.errorNotFinite(s.offset)
	case err != nil:
		return nil, f.errorAt(s.offset, "the probability %w", err)
	case percent:
		number.Quo(number, big.NewRat(100, 1))
	}
	return number, nil
}

func (f *File) errorNotFinite(offset int) error {
	return f.errorAt(offset, "a probability is NaN or infinite; did the solver divide by a reach of zero?")
}

// parseID reads an action's id, or returns noID.
func parseID(text string) int {
	id, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
	if err != nil {
		return noID
	}
	return int(id)
}

func (f *File) id(s span) (int, error) {
	id := parseID(s.text)
	if id == noID {
		return 0, f.errorAt(s.offset, "an action's id is a whole number from 0, not %.40q", s.text)
	}
	return id, nil
}

// decimal shows a number of any size in a message.
func decimal(x *big.Rat, digits int) string {
	return new(big.Float).SetPrec(64).SetRat(x).Text('g', digits)
}
