package family

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"tmecor/game"
)

// ErrUnknown is wrapped by the error for text that is not a benchmark's name at
// all, as opposed to a name with impossible parameters.
var ErrUnknown = errors.New("not the name of a built-in game")

var namePattern = regexp.MustCompile(`^(\d+)([kld])(\d+(?:-\d+)*)$`)

// Named returns a game by its name in the literature, in any case:
//
//	3K4         Kuhn(3, 4)
//	3L133       Leduc(3, 1, 3, 3)
//	3L1-12-3    Leduc(3, 1, 12, 3)
//	6D2         Dice(6, 2)
//	signalling  Signalling(); also spelt signaling
func Named(name string) (*game.Game, error) {
	folded := strings.ToLower(strings.TrimSpace(name))
	if folded == "signalling" || folded == "signaling" {
		return Signalling()
	}
	parts := namePattern.FindStringSubmatch(folded)
	if parts == nil {
		return nil, fmt.Errorf("%q is %w", name, ErrUnknown)
	}
	letter, words := parts[2], strings.Split(parts[3], "-")
	if letter == "l" && len(words) == 1 {
		words = strings.Split(parts[3], "")
	}
	var n []int
	for _, word := range append([]string{parts[1]}, words...) {
		number, err := strconv.ParseInt(word, 10, 32)
		if err != nil {
			return nil, fmt.Errorf("the parameter %s is too large for a game of at most %d nodes", word, game.MaxNodes)
		}
		n = append(n, int(number))
	}
	switch {
	case letter == "l" && len(n) == 4:
		return Leduc(n[0], n[1], n[2], n[3])
	case letter == "l":
		return nil, errors.New("a Leduc name gives bets, ranks and suits after the L: " +
			"one digit each, as in 3L133, or with hyphens, as in 3L1-12-3")
	case len(n) != 2:
		return nil, errors.New("a Kuhn or Liar's dice name has one number after the letter, as in 3K4 or 3D3")
	case letter == "k":
		return Kuhn(n[0], n[1])
	default:
		return Dice(n[0], n[1])
	}
}
