package game

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Hash returns the SHA-256, in hexadecimal, of the match's tree, infosets,
// probabilities, payoffs and teams. Labels play no part. The text that is
// hashed is specified in docs/certificates.md and never changes.
func (m *Match) Hash() string {
	digest := sha256.New()
	out := bufio.NewWriter(digest)
	fmt.Fprintf(out, "players %d\nmin", m.NumPlayers())
	for _, player := range m.members[Min] {
		fmt.Fprintf(out, " %d", player)
	}
	_ = out.WriteByte('\n')

	lines := [...][]string{
		Leaf:   make([]string, len(m.outcomes)),
		Chance: make([]string, len(m.lotteries)),
		Move:   make([]string, len(m.infosets)),
	}
	for n, kind := range m.kinds {
		line := &lines[kind][m.subject[n]]
		if *line == "" {
			*line = m.hashLine(Node(n))
		}
		_, _ = out.WriteString(*line) // A hash never fails to take bytes.
	}
	_ = out.Flush()
	return hex.EncodeToString(digest.Sum(nil))
}

func (g *Game) hashLine(n Node) string {
	switch g.kinds[n] {
	case Move:
		i := g.Infoset(n)
		line := append(make([]byte, 0, 32), 'p')
		for _, number := range [...]int{g.infosets[i].Player, int(i) + 1, g.NumActions(i)} {
			line = strconv.AppendInt(append(line, ' '), int64(number), 10)
		}
		return string(append(line, '\n'))
	case Chance:
		return numberLine("c", g.Probabilities(g.Lottery(n)))
	default:
		return numberLine("t", g.Payoffs(g.Outcome(n)))
	}
}

func numberLine(tag string, numbers []*big.Rat) string {
	words := []string{tag}
	for _, number := range numbers {
		words = append(words, number.RatString())
	}
	return strings.Join(words, " ") + "\n"
}
