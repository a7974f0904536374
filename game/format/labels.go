package format

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// chanceLabel is a name that Gambit lets no player have.
const chanceLabel = "Chance"

// escapingBackslash would swallow a quote, and the format has no way to write it.
var escapingBackslash = regexp.MustCompile(`\\("|$)`)

func quote(text string) string {
	return `"` + strings.ReplaceAll(text, `"`, `\"`) + `"`
}

func spellBackslashes(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return escapingBackslash.ReplaceAllString(text, "U+005C$1")
}

// plainText makes a title or comment valid UTF-8 without control characters,
// other than newlines and tabs.
func plainText(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return ' '
		}
		return r
	}, text)
}

// gambitLabel makes a label printable ASCII without outer or double spaces, as
// Gambit 16.7 demands. Accents are dropped and other characters spelt as U+4E2D.
func gambitLabel(label string) string {
	var ascii strings.Builder
	afterLetter := false
	for _, r := range norm.NFD.String(label) {
		switch {
		case unicode.IsSpace(r) || unicode.IsControl(r):
			ascii.WriteByte(' ')
		case r < unicode.MaxASCII:
			ascii.WriteRune(r)
		case afterLetter && unicode.Is(unicode.Mn, r):
			continue
		default:
			fmt.Fprintf(&ascii, "%U", r)
		}
		afterLetter = r < unicode.MaxASCII && unicode.IsLetter(r)
	}
	return spellBackslashes(strings.Join(strings.Fields(ascii.String()), " "))
}

// labelSet hands out labels that differ from each other. It maps each one used
// to the last suffix tried on it.
type labelSet map[string]int

func (used labelSet) unique(label string) string {
	base := gambitLabel(label)
	label = base
	for used[label] > 0 {
		used[base]++
		label = base + "_" + strconv.Itoa(used[base])
	}
	if label != "" {
		used[label] = 1
	}
	return label
}

// quoteAll returns a list's labels, fit for Gambit and in quotes. An empty one
// becomes its position.
func quoteAll(labels []string, reserved ...string) []string {
	used := labelSet{}
	for _, label := range reserved {
		used[label] = 1
	}
	quoted := make([]string, len(labels))
	for i, label := range labels {
		if label = used.unique(label); label == "" {
			label = used.unique(strconv.Itoa(i + 1))
		}
		quoted[i] = quote(label)
	}
	return quoted
}
