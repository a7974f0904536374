package format

import (
	"os"
	"path"
	"strings"
	"testing"

	"tmecor/game"
)

const corpus = "../../../shared/corpus"

func TestCorpus(t *testing.T) {
	if _, err := os.Stat(corpus); err != nil {
		t.Skip("the corpus is absent from ../shared/corpus")
	}
	games := 0
	for line := range strings.Lines(fileText(t, corpus, "INDEX.tsv")) {
		fields := strings.Split(line, "\t")
		if extension := path.Ext(fields[0]); extension == ".efg" || extension == ".nfg" {
			games++
			t.Run(fields[0], func(t *testing.T) { checkCorpusGame(t, fields[0], fields[1]) })
		}
	}
	if games == 0 {
		t.Error("the index lists no games")
	}
}

func checkCorpusGame(t *testing.T, file, expected string) {
	g := mustParse(t, fileText(t, corpus, file))
	checkRoundTrip(t, g)
	min, err := DefaultMin(g)
	if err != nil {
		t.Fatal(err)
	}
	_, err = game.NewMatch(g, game.Teams{Min: min})
	if cause, refuse := strings.CutPrefix(expected, "refuse"); refuse {
		if err == nil || !strings.Contains(err.Error(), strings.TrimPrefix(cause, ": ")) {
			t.Errorf("got %v, want %s", err, expected)
		}
	} else if expected != "reads" && err != nil {
		t.Error(err)
	}
}
