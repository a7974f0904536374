package tmecor_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"testing"

	"tmecor"
	"tmecor/game"
	"tmecor/internal/testkit/fieldgames"
	"tmecor/internal/testkit/gametest"
	"tmecor/internal/testkit/highstest"
	"tmecor/reductions"
	"tmecor/verify"
)

func width(r *tmecor.Result) *big.Rat { return new(big.Rat).Sub(r.Upper, r.Lower) }

func requireAround(t *testing.T, r *tmecor.Result, value *big.Rat) {
	t.Helper()
	if r.Lower == nil || r.Upper == nil || r.Lower.Cmp(value) > 0 || r.Upper.Cmp(value) < 0 {
		t.Fatalf("[%v, %v] misses the value %v", r.Lower, r.Upper, value)
	}
}

func cancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

// Each solve is stopped at one progress report after another, until it finishes first.
func TestSolveStoppedAnywhereProvesAnInterval(t *testing.T) {
	for seed := range uint64(12) {
		shape := gametest.Shape{Players: [2]int{2, int(seed % 3)}, Infosets: [2]int{6, 4 * min(int(seed%3), 1)}, Depth: 6, HiddenOrder: seed%2 == 0}
		match := gametest.Random(seed, shape)
		value := gametest.Value(match)
		for _, method := range []tmecor.Method{tmecor.MethodFull, tmecor.MethodGuided, tmecor.MethodOracle} {
			for reports, finished := 1, false; !finished; reports += 1 + reports/3 {
				ctx, cancel := context.WithCancel(t.Context())
				left := reports
				result, err := tmecor.Solve(ctx, match, tmecor.Options{Method: method, Progress: func(tmecor.Progress) {
					if left--; left == 0 {
						cancel()
					}
				}})
				cancel()
				if finished = left > 0; (err == nil) != (result.Value() != nil) || err != nil && !errors.Is(err, context.Canceled) {
					t.Fatalf("%s, seed %d, stopped at report %d: %v", method, seed, reports, err)
				}
				requireAround(t, result, value)
				checkCertificate(t, match, result)
			}
		}
	}
}

func TestGapEndsTheSolveEarly(t *testing.T) {
	match := gametest.Named(t, "3L143", 3)
	value := prove(t, match, tmecor.Options{})
	for _, gap := range []*big.Rat{big.NewRat(1, 2), big.NewRat(1, 20)} {
		result := gametest.Must(tmecor.Solve(t.Context(), match, tmecor.Options{Gap: gap}))
		if requireAround(t, result, value); result.Value() != nil || width(result).Cmp(gap) > 0 {
			t.Errorf("for a gap of %v: [%v, %v]", gap, result.Lower, result.Upper)
		}
		checkCertificate(t, match, result)
	}
}

func TestImprovedBoundsOnlyTighten(t *testing.T) {
	match := gametest.Named(t, "3K6", 3)
	var results []*tmecor.Result
	final := gametest.Must(tmecor.Solve(t.Context(), match, tmecor.Options{Trace: true, Improved: func(r *tmecor.Result) { results = append(results, r) }}))
	if len(results) < 3 || len(final.Trace) != len(results)+1 {
		t.Fatalf("%d results, and a trace of %d", len(results), len(final.Trace))
	}
	for i, r := range results {
		requireAround(t, r, final.Value())
		checkCertificate(t, match, r)
		if i > 0 && (r.Lower.Cmp(results[i-1].Lower) < 0 || r.Upper.Cmp(results[i-1].Upper) > 0) {
			t.Errorf("result %d is wider than the last", i)
		}
	}
}

func TestStartIsNeverMadeWorse(t *testing.T) {
	match := gametest.Named(t, "3L133", 3)
	given := gametest.Must(tmecor.Solve(t.Context(), match, tmecor.Options{Gap: big.NewRat(1, 20)}))
	bare := given.Certificate()
	for _, claim := range bare.Claims {
		claim.Bound = nil
	}
	for name, start := range map[string]*verify.Certificate{"a certificate": given.Certificate(), "strategies": bare} {
		ctx, cancel := context.WithCancel(t.Context())
		result, err := tmecor.Solve(ctx, match, tmecor.Options{Start: start, Progress: func(p tmecor.Progress) {
			if p.Stage == "cfr" {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || result.Lower.Cmp(given.Lower) < 0 || result.Upper.Cmp(given.Upper) > 0 {
			t.Errorf("from %s with [%v, %v]: got [%v, %v], %v", name, given.Lower, given.Upper, result.Lower, result.Upper, err)
		}
		checkCertificate(t, match, result)
		requireAround(t, given, prove(t, match, tmecor.Options{Start: start}))
	}
}

func TestFalseStartIsRefused(t *testing.T) {
	match := gametest.Named(t, "3K4", 3)
	start := gametest.Must(tmecor.Solve(t.Context(), match, tmecor.Options{})).Certificate()
	for _, claim := range start.Claims {
		claim.Bound = new(big.Rat)
	}
	if result, err := tmecor.Solve(t.Context(), match, tmecor.Options{Start: start}); result != nil || !errors.Is(err, verify.ErrRefused) {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestOneTeamNeedsOnlyASearch(t *testing.T) {
	for value, match := range map[string]*game.Match{
		"226/49":        fieldgames.MiniBridge(6),
		"4.80275515625": fieldgames.DecTiger(4),
	} {
		result := gametest.Must(tmecor.Solve(t.Context(), match, tmecor.Options{}))
		if want := gametest.Must(game.ParseNumber(value)); result.Value().Cmp(want) != 0 || result.Stages["cfr"]+result.Stages["lp"] > 0 {
			t.Errorf("got %v after %v, want %v", result.Value(), result.Stages, want)
		}
		checkCertificate(t, match, result)
	}
	match := fieldgames.SimpleBidding(8)
	stopped, _ := tmecor.Solve(cancelled(t), match, tmecor.Options{})
	requireAround(t, stopped, big.NewRat(81, 16))
	checkCertificate(t, match, stopped)
}

// onCores returns the bounds that a solve announces, and then its certificate.
func onCores(t *testing.T, cores int, match *game.Match, options tmecor.Options) string {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	var text strings.Builder
	options.Improved = func(r *tmecor.Result) { fmt.Fprintln(&text, r.Lower, r.Upper) }
	result := gametest.Must(tmecor.Solve(t.Context(), match, options))
	checkCertificate(t, match, result)
	if err := result.Certificate().Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestCertificateIsTheSameOnAnyCores(t *testing.T) {
	formula, _, err := reductions.RandomFormula{Variables: 14, Clauses: 100, Seed: 1}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	unsatisfiable := gametest.Must(reductions.SAT(t.Context(), formula, reductions.SATOptions{})).Match
	for name, test := range map[string]struct {
		match   *game.Match
		options tmecor.Options
		// sign is in the certificate if the solve went the way that the name says.
		sign string
	}{
		"Newton's method":              {match: gametest.Named(t, "3L143", 3)},
		"the simplex method":           {match: gametest.Named(t, "3K12", 3)},
		"provers in turn":              {gametest.Named(t, "3K20", 3), tmecor.Options{}, "branch-and-bound"},
		"a proof of many cases":        {unsatisfiable, tmecor.Options{Method: tmecor.MethodOracle}, "\nbranch "},
		"relaxations beside the solve": {gametest.Named(t, "3K9", 3), tmecor.Options{Method: tmecor.MethodOracle, Trace: true}, "branch-and-bound"},
	} {
		t.Run(name, func(t *testing.T) {
			if test.sign != "" {
				highstest.Library(t)
			}
			want := onCores(t, 1, test.match, test.options)
			if !strings.Contains(want, test.sign) {
				t.Errorf("the certificate has no %s", test.sign)
			}
			for _, cores := range []int{2, 5} {
				if onCores(t, cores, test.match, test.options) != want {
					t.Errorf("the bounds or the certificate on %d cores differ from those on one", cores)
				}
			}
		})
	}
}

// Early on the search finishes, and later local search stands in for it.
func TestCrossCheckWithoutTheDAGIsTight(t *testing.T) {
	value := big.NewRat(-1918418947421, 213879874446800)
	lower, upper, err := tmecor.CrossCheck(t.Context(), gametest.Named(t, "3K20", 3), value, tmecor.CheckOptions{})
	if err != nil || new(big.Rat).Sub(upper, lower).Cmp(big.NewRat(1, 1000)) > 0 {
		t.Errorf("got [%v, %v], %v", lower, upper, err)
	}
}

func TestAutoAvoidsTheWholeProgramWhereFloatsAreBlind(t *testing.T) {
	match := gametest.Random(1007, gametest.Shape{Players: [2]int{3, 2}, Infosets: [2]int{30, 20}, Depth: 9, PayoffDigits: 20})
	result := gametest.Must(tmecor.Solve(t.Context(), match, tmecor.Options{}))
	if checkCertificate(t, match, result); result.Method == tmecor.MethodFull {
		t.Error("it solved the whole program")
	}
}
