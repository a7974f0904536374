package format

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// checkAnyText holds that a text is refused by name, or gives a game that
// survives being written.
func checkAnyText(t *testing.T, text string) {
	g, err := parse(text)
	if err == nil {
		checkRoundTrip(t, g)
	} else if !strings.HasPrefix(err.Error(), "f:") {
		t.Errorf("the error does not name the file: %v", err)
	}
}

func fuzzFrom(f *testing.F, names ...string) {
	for _, name := range names {
		f.Add(fileText(f, fixtures, name))
	}
	f.Fuzz(checkAnyText)
}

func FuzzEFG(f *testing.F) { fuzzFrom(f, "bluff.efg", "bluff-openspiel.efg") }

func FuzzNFG(f *testing.F) { fuzzFrom(f, "table-flat.nfg", "table-outcomes.nfg") }

func FuzzLiteEFG(f *testing.F) { fuzzFrom(f, "bluff.game", "bluff.openspiel") }

func FuzzChanceRow(f *testing.F) {
	f.Add("0.333 0.333 1/3")
	f.Add("0.412 3.35e-1 0.252 0")
	f.Fuzz(func(t *testing.T, row string) { checkAnyText(t, chanceGame(row)) })
}

func TestSeededEdits(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, name := range []string{
		"bluff.efg", "bluff-openspiel.efg", "table-flat.nfg", "table-outcomes.nfg", "bluff.game", "bluff.openspiel",
	} {
		text := fileText(t, fixtures, name)
		for cut := range len(text) {
			checkAnyText(t, text[:cut])
		}
		words := strings.Split(text, " ")
		for range 1000 {
			edited := slices.Clone(words)
			edited[random.IntN(len(words))] = words[random.IntN(len(words))]
			checkAnyText(t, strings.Join(edited, " "))
		}
	}
}
