package solver

import (
	"math/big"
	"testing"

	"tmecor/game"
	"tmecor/internal/testkit/fieldgames"
	"tmecor/internal/testkit/gametest"
	"tmecor/seqform"
)

func TestOrdinaryPayoffsAreNotTempered(t *testing.T) {
	for _, match := range []*game.Match{gametest.Named(t, "3L133", 3), fieldgames.Matrix(30, 30, 1), fieldgames.DecTiger(2)} {
		if form := gametest.Must(seqform.New(t.Context(), match)); scalesOf(form).temper(form) != form {
			t.Errorf("%s was tempered", match.Header().Title)
		}
	}
}

func TestTemperingShowsEveryPayoffAndKeepsTheirOrder(t *testing.T) {
	form := gametest.Must(seqform.New(t.Context(), fieldgames.VastPayoffs(gametest.Named(t, "3K5", 3), 30, 1)))
	guide := scalesOf(form).temper(form)
	if hidden := scalesOf(form).shorterBy(visibleBits); hidden == 0 || scalesOf(guide).shorterBy(visibleBits) > 0 {
		t.Fatalf("%d payoffs were out of sight, and %d are", hidden, scalesOf(guide).shorterBy(visibleBits))
	}
	before, after := form.Payoffs[game.Max], guide.Payoffs[game.Max]
	var lastBefore, lastAfter big.Int
	for s := range seqform.Sequence(form.Trees[game.Max].NumSequences()) {
		for i := range before.Row(s) {
			if before.Entry(s, i).Cmp(&lastBefore) != after.Entry(s, i).Cmp(&lastAfter) {
				t.Fatalf("%v and %v became %v and %v", &lastBefore, before.Entry(s, i), &lastAfter, after.Entry(s, i))
			}
			lastBefore.Set(before.Entry(s, i))
			lastAfter.Set(after.Entry(s, i))
		}
	}
}
