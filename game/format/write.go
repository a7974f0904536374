package format

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"tmecor/game"
)

// WriteEFG writes a game in Gambit's extensive form. Reading it back gives the
// same tree, infosets and numbers. Labels are changed only where Gambit would
// refuse or rename them, and infosets are numbered by first appearance.
//
// Unless min is nil, the comment gets a note that names those players as the
// minimisers, in place of any older note; see [DefaultMin].
func WriteEFG(w io.Writer, g *game.Game, min []int) error {
	header := g.Header()
	comment := plainText(header.Comment)
	if min != nil {
		var err error
		if comment, err = commentWithNote(g, min); err != nil {
			return err
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "EFG 2 R %s { %s }\n%s\n\n", quote(spellBackslashes(plainText(header.Title))),
		strings.Join(quoteAll(header.Players, chanceLabel), " "), quote(spellBackslashes(comment)))

	// Every node repeats its lists in full, which OpenSpiel's reader needs.
	moves, leaves := moveLines(g), make([]string, g.NumOutcomes())
	chanceLists := map[game.Lottery]string{}
	outcomes, chanceNodes := 0, 0
	for n := range game.Node(g.NumNodes()) {
		var err error
		switch g.Kind(n) {
		case game.Move:
			_, err = out.WriteString(moves[g.Infoset(n)])
		case game.Chance:
			if chanceLists[g.Lottery(n)] == "" {
				chanceLists[g.Lottery(n)] = chanceList(g, n)
			}
			chanceNodes++
			_, err = fmt.Fprintf(out, "c \"\" %d \"\" { %s } 0\n", chanceNodes, chanceLists[g.Lottery(n)])
		case game.Leaf:
			if leaves[g.Outcome(n)] == "" {
				outcomes++
				leaves[g.Outcome(n)] = leafLine(g, n, outcomes)
			}
			_, err = out.WriteString(leaves[g.Outcome(n)])
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}

func moveLines(g *game.Game) []string {
	// Generators and readers share one slice among infosets with the same actions.
	type sharedList struct {
		first  *string
		length int
	}
	lists := map[sharedList]string{}
	numbers, names := make([]int, g.NumPlayers()+1), make([]labelSet, g.NumPlayers()+1)
	lines := make([]string, g.NumInfosets())
	for i := range lines {
		info := g.Info(game.Infoset(i))
		if numbers[info.Player]++; names[info.Player] == nil {
			names[info.Player] = labelSet{}
		}
		list := sharedList{&info.Actions[0], len(info.Actions)}
		if lists[list] == "" {
			lists[list] = strings.Join(quoteAll(info.Actions), " ")
		}
		lines[i] = fmt.Sprintf("p \"\" %d %d %s { %s } 0\n",
			info.Player, numbers[info.Player], quote(names[info.Player].unique(info.Name)), lists[list])
	}
	return lines
}

func chanceList(g *game.Game, n game.Node) string {
	entries := quoteAll(g.Actions(n))
	for i, probability := range g.Probabilities(g.Lottery(n)) {
		entries[i] += " " + probability.RatString()
	}
	return strings.Join(entries, " ")
}

func leafLine(g *game.Game, n game.Node, number int) string {
	var payoffs []string
	for _, payoff := range g.Payoffs(g.Outcome(n)) {
		payoffs = append(payoffs, payoff.RatString())
	}
	return fmt.Sprintf("t \"\" %d \"\" { %s }\n", number, strings.Join(payoffs, ", "))
}
