package oracle

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tmecor/game"
	"tmecor/internal/testkit/gametest"
	"tmecor/internal/testkit/highstest"
	"tmecor/lp/highs"
	"tmecor/verify"
)

// relaxed solves the whole relaxation, after anticipating a guess unless that is nil.
func (p *problem) relaxed(t *testing.T, library *highs.Library, guess []float64) *highs.Result {
	t.Helper()
	o := New(p.tree, library)
	defer o.Close()
	if guess != nil {
		o.Anticipate(t.Context(), guess, Unlimited)
	}
	o.prover.offered = float64(Unlimited)
	if err := o.prover.aim(t.Context(), o.team, p.utility, p.denominator, o.allowance()); err != nil {
		t.Fatal(err)
	}
	return o.prover.solveInFloats(t.Context(), math.MaxInt32, 0)
}

func TestAGuessChangesOnlyThePivots(t *testing.T) {
	library, p := highstest.Library(t), newProblem(t, gametest.Named(t, "3K7", 3), game.Max)
	cold, warm := p.relaxed(t, library, nil), p.relaxed(t, library, p.floats())
	if warm.Iterations > cold.Iterations/10 {
		t.Errorf("it took %d pivots after a perfect guess, and %d after none", warm.Iterations, cold.Iterations)
	}
	opposite, narrow := p.floats(), make([]float64, len(p.utility))
	floats.Scale(-1, opposite)
	narrow[1] = 1
	for _, got := range []*highs.Result{warm, p.relaxed(t, library, opposite), p.relaxed(t, library, narrow)} {
		if math.Abs(got.Objective-cold.Objective) > tolerance {
			t.Errorf("the optimum is %v, not %v", got.Objective, cold.Objective)
		}
	}
}

func TestWorkingAheadChangesNoProof(t *testing.T) {
	library, p := highstest.Library(t), newProblem(t, gametest.Named(t, "3K7", 3), game.Max)
	best, _ := p.solve(t, library)
	guess := p.floats()
	for s := range guess {
		guess[s] *= 1 + float64(s%5)/10
	}
	prove := func(ahead Effort) (proof *verify.Proof, calls int) {
		o := New(p.tree, library)
		defer o.Close()
		o.Anticipate(t.Context(), guess, Unlimited)
		for err := ErrUnfinished; errors.Is(err, ErrUnfinished); calls++ {
			o.WorkAhead(t.Context(), ahead)
			proof, _, err = o.Prove(t.Context(), p.utility, p.denominator, best, 1)
		}
		if err := errors.Join(p.check(t.Context(), best, proof), o.HiGHSFailure()); err != nil || proof == nil {
			t.Fatalf("got %v, %v", proof, err)
		}
		return proof, calls
	}
	want, wantCalls := prove(0)
	if got, calls := prove(Unlimited); !reflect.DeepEqual(got, want) || calls != wantCalls || calls < 3 {
		t.Errorf("the proofs differ, or their %d and %d calls are too few", calls, wantCalls)
	}
}
