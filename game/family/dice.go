package family

import (
	"fmt"
	"math"
	"strconv"

	"tmecor/game"
)

// Dice returns Liar's dice.
//
// Each player rolls one die with the given number of faces. Players move in turn
// from player 1, who must bid. A bid claims that at least so many dice show a
// face; nothing is wild. Bids rise by face first, then by count. A player makes
// any higher bid or challenges the last one. The winner of the challenge gets 1
// and the loser -1.
//
// The bid of two threes is called "2x3", and the challenge "Liar". An infoset is
// named as in "die 2 1x1 2x3".
func Dice(players, faces int) (*game.Game, error) {
	if err := checkPlayers("Liar's dice", players); err != nil {
		return nil, err
	}
	if faces < 1 {
		return nil, fmt.Errorf("a game of Liar's dice needs at least 1 face, not %d", faces)
	}
	title := fmt.Sprintf("Liar's dice %dD%d", players, faces)
	// Each set of bids is one decision and, unless it is empty, one challenge.
	rolls := math.Pow(float64(faces), float64(players))
	bidSets := math.Exp2(float64(players) * float64(faces))
	nodes := 1 + rolls*(2*bidSets-1)
	if err := checkSize(title, nodes); err != nil {
		return nil, err
	}
	table := newDiceTable(title, players, faces)
	table.Grow(int(nodes))
	die := deck{ranks: faces, copies: 1, replaced: true, firstLabel: 1}
	table.Chance(die.lottery(table.Builder, players))
	for roll := range die.deals(players) {
		table.setRoll(roll)
		table.play(0, 0, 0)
	}
	return table.Build()
}

// diceTable plays the bidding out for one roll after another.
type diceTable struct {
	*generator
	faces int
	// actions lists every bid in rising order, then the challenge.
	actions []string
	// infosets is indexed by the set of bids made, then by the player's die.
	infosets lazyInfosets
	// challenges holds, for each challenger, the outcomes of a false bid and a true one.
	challenges [][2]game.Outcome

	roll []int
	// truth is 1 for each bid that the roll bears out, else 0.
	truth []int
}

func newDiceTable(title string, players, faces int) *diceTable {
	t := &diceTable{generator: newGenerator(title, players), faces: faces, truth: make([]int, players*faces)}
	for bid := range t.truth {
		t.actions = append(t.actions, fmt.Sprintf("%dx%d", bid%players+1, bid/players+1))
	}
	t.actions = append(t.actions, "Liar")
	transfer := func(winner, loser int) game.Outcome {
		payoffs := make([]int, players)
		payoffs[winner], payoffs[loser] = 1, -1
		return t.outcome(payoffs, 1)
	}
	for challenger := range players {
		bidder := (challenger + players - 1) % players
		t.challenges = append(t.challenges, [2]game.Outcome{transfer(challenger, bidder), transfer(bidder, challenger)})
	}
	return t
}

func (t *diceTable) setRoll(roll []int) {
	t.roll = roll
	clear(t.truth)
	shown := make([]int, t.faces)
	for _, face := range roll {
		t.truth[face*len(roll)+shown[face]] = 1
		shown[face]++
	}
}

// play adds the decision after a set of bids, of which the last is lowestBid-1.
func (t *diceTable) play(seat, made, lowestBid int) {
	t.Move(t.infoset(seat, made, lowestBid))
	nextSeat := (seat + 1) % len(t.roll)
	for bid := lowestBid; bid < len(t.truth); bid++ {
		t.play(nextSeat, made|1<<bid, bid+1)
	}
	if made != 0 {
		t.Leaf(t.challenges[seat][t.truth[lowestBid-1]])
	}
}

func (t *diceTable) infoset(seat, made, lowestBid int) game.Infoset {
	infoset := t.infosets.at(made*t.faces+t.roll[seat], t.faces<<len(t.truth))
	if *infoset != undeclared {
		return *infoset
	}
	actions := t.actions[lowestBid:]
	if made == 0 {
		actions = actions[:len(actions)-1]
	}
	name := strconv.AppendInt(append(make([]byte, 0, 64), "die "...), int64(t.roll[seat]+1), 10)
	for bid := range lowestBid {
		if made>>bid&1 != 0 {
			name = append(append(name, ' '), t.actions[bid]...)
		}
	}
	*infoset = t.Infoset(game.InfosetInfo{Player: seat + 1, Actions: actions, Name: string(name)})
	return *infoset
}
