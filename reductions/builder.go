package reductions

import (
	"math/big"
	"slices"
	"strconv"

	"tmecor/game"
)

// builder shares a team's payoff among its members, and declares each payoff once.
type builder struct {
	*game.Builder
	teamSizes [2]int
	outcomes  map[string]game.Outcome
}

func newBuilder(title, comment string, teams [2][]string) *builder {
	header := game.Header{Title: title, Comment: comment, Players: slices.Concat(teams[:]...)}
	return &builder{game.NewBuilder(header), [2]int{len(teams[game.Max]), len(teams[game.Min])}, map[string]game.Outcome{}}
}

// pay returns the outcome in which the maximisers get value in all. It is too
// slow to call for each of millions of leaves.
func (b *builder) pay(value *big.Rat) game.Outcome {
	key := value.RatString()
	outcome, ok := b.outcomes[key]
	if !ok {
		gain := new(big.Rat).Quo(value, ratio(b.teamSizes[game.Max], 1))
		loss := new(big.Rat).Quo(value, ratio(-b.teamSizes[game.Min], 1))
		outcome = b.Outcome(append(
			slices.Repeat([]*big.Rat{gain}, b.teamSizes[game.Max]),
			slices.Repeat([]*big.Rat{loss}, b.teamSizes[game.Min])...)...)
		b.outcomes[key] = outcome
	}
	return outcome
}

func (b *builder) uniform(labels []string) game.Lottery {
	return b.Lottery(labels, slices.Repeat([]*big.Rat{ratio(1, len(labels))}, len(labels)))
}

// seat is a player who acts once, knowing only a number: the view.
type seat struct {
	player int
	// name names the infoset of a view.
	name func(view int) string
	// infosets are declared on first use, so the built game numbers them the same.
	infosets map[int]game.Infoset
}

func newSeat(player int, name func(view int) string) *seat {
	return &seat{player, name, map[int]game.Infoset{}}
}

func (s *seat) move(b *builder, view int, actions []string) {
	infoset, ok := s.infosets[view]
	if !ok {
		infoset = b.Infoset(game.InfosetInfo{Player: s.player, Actions: actions, Name: s.name(view)})
		s.infosets[view] = infoset
	}
	b.Move(infoset)
}

// prefixed returns a function that writes a number after a prefix.
func prefixed(prefix string) func(int) string {
	return func(number int) string { return prefix + strconv.Itoa(number) }
}

// numbered returns the prefix with each number from 1 to count.
func numbered(prefix string, count int) []string {
	labels := make([]string, count)
	for i := range labels {
		labels[i] = prefix + strconv.Itoa(i+1)
	}
	return labels
}

// memo returns f, computed once for each argument.
func memo[K comparable, V any](f func(K) V) func(K) V {
	known := map[K]V{}
	return func(key K) V {
		value, ok := known[key]
		if !ok {
			value = f(key)
			known[key] = value
		}
		return value
	}
}

func ratio(above, below int) *big.Rat { return big.NewRat(int64(above), int64(below)) }

func powerOfTwo(exponent int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
}
