package tmecor

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync"
	"time"

	"tmecor/game"
	"tmecor/internal/solver"
	"tmecor/tbdag"
	"tmecor/verify"
)

// ErrTooLarge is wrapped by the error for a game that does not fit in memory.
var ErrTooLarge = tbdag.ErrTooLarge

// formGrace is how long a stopped solve goes on building the sequence form, without
// which it would have no bound at all.
const formGrace = time.Second

// Result is what Solve has proved.
type Result struct {
	// Lower and Upper bound the value, exactly. They are nil only if a solve was
	// stopped before it had the game in sequence form, or its start checked.
	Lower, Upper *big.Rat
	// Method and Solver say what was used; neither is "auto".
	Method Method
	Solver Solver
	// HiGHSError says why the built-in solver did some or all of HiGHS's work, unless
	// that was asked for. It wraps [tmecor/lp/highs.ErrNotFound] if HiGHS is missing.
	HiGHSError error
	// Edges gives the size of the part of each side's belief DAG that the solve ended on.
	Edges [2]int
	// Stages gives the time spent in each Progress.Stage.
	Stages map[string]time.Duration
	// Trace holds the proved bounds over time, in floating point, if it was asked for.
	// It counts no iterations.
	Trace []Checkpoint

	match      *game.Match
	guarantees [2]*solver.Guarantee
}

// Value returns the game's value, or nil if the bounds do not meet.
func (r *Result) Value() *big.Rat {
	if r.Lower == nil || r.Upper == nil || r.Lower.Cmp(r.Upper) != 0 {
		return nil
	}
	return r.Lower
}

// Certificate returns the strategies that secure the bounds, for [verify.Check].
func (r *Result) Certificate() *verify.Certificate {
	var claims [2]*verify.Claim
	var both sync.WaitGroup
	for side, g := range r.guarantees {
		if g != nil {
			both.Go(func() { claims[side] = &verify.Claim{Strategy: g.Strategy.Strategy(), Bound: g.Bound, Proof: g.Proof} })
		}
	}
	certificate := newCertificate(r.match)
	both.Wait()
	certificate.Claims = claims
	return certificate
}

// Solve computes and proves the value of a match.
//
// With a nil error the result has a Value, or bounds within options.Gap. If ctx
// ends or memory runs short, the error wraps the context's cause or [ErrTooLarge], and the result holds the
// bounds proved so far. After any other error the result is nil.
func Solve(ctx context.Context, match *game.Match, options Options) (*Result, error) {
	if err := options.Method.validate(); err != nil {
		return nil, err
	}
	if options.Gap != nil && options.Gap.Sign() < 0 {
		return nil, errors.New("the gap must be a number from 0 up")
	}
	result := &Result{Method: cmp.Or(options.Method, MethodAuto), Solver: SolverHiGHS, match: match}
	err := result.solve(ctx, options)
	if err != nil && ctx.Err() == nil && !errors.Is(err, ErrTooLarge) {
		return nil, err
	}
	if result.Method == MethodAuto {
		result.Method = MethodGuided
	}
	return result, err
}

func (r *Result) solve(ctx context.Context, options Options) error {
	library, missing, err := options.Solver.load()
	if err != nil {
		return err
	}
	if r.HiGHSError = missing; library == nil {
		r.Solver = SolverBuiltin
	}
	began := time.Now()
	lenient, cancel := withGrace(ctx, formGrace)
	defer cancel()
	p, err := prepare(lenient, r.match, options.MaxMemory, options.Progress)
	defer func() { r.Stages = p.clock.stop() }()
	if err != nil {
		return err
	}

	o := p.solverOptions()
	if o.Starts, err = p.starts(lenient, options.Start); err != nil {
		return err
	}
	o.HiGHS, o.Gap, o.Whole, o.Eager = library, options.Gap, r.Method == MethodFull, options.Trace
	prover := map[Method]solver.Prover{MethodGuided: solver.BySearch, MethodOracle: solver.ByRelaxation}[r.Method]
	o.Provers = [2]solver.Prover{prover, prover}
	if r.Method == MethodOracle && p.form.Trees[game.Max].PerfectRecall() && p.form.Trees[game.Min].PerfectRecall() {
		r.Method = MethodGuided
	}
	record := func(solved *solver.Result) Result {
		if options.Trace {
			r.trace(solved, time.Since(began))
		}
		soFar := *r
		soFar.take(solved)
		return soFar
	}
	o.Improved = func(solved *solver.Result) {
		if soFar := record(solved); options.Improved != nil {
			options.Improved(&soFar)
		}
	}
	solved, err := solver.Solve(ctx, p.form, o)
	*r = record(solved)
	return err
}

func (r *Result) trace(solved *solver.Result, elapsed time.Duration) {
	if slices.Contains(solved.Guarantees[:], nil) {
		return
	}
	lower, _ := solved.Guarantees[game.Max].Bound.Float64()
	upper, _ := solved.Guarantees[game.Min].Bound.Float64()
	if !math.IsInf(upper-lower, 0) && !math.IsNaN(upper-lower) {
		r.Trace = append(r.Trace, Checkpoint{Elapsed: elapsed, Lower: lower, Upper: upper})
	}
}

// take records the solver's bounds, and what really ran.
func (r *Result) take(solved *solver.Result) {
	r.guarantees, r.Edges = solved.Guarantees, solved.Edges
	if g := r.guarantees[game.Max]; g != nil {
		r.Lower = g.Bound
	}
	if g := r.guarantees[game.Min]; g != nil {
		r.Upper = g.Bound
	}
	if r.HiGHSError = cmp.Or(r.HiGHSError, solved.HiGHSFailure); solved.OnlyBuiltin {
		r.Solver = SolverBuiltin
	}
	relaxed := func(g *solver.Guarantee) bool { return g != nil && g.Proof != nil && !g.Proof.Clairvoyant }
	switch {
	case r.Method != MethodAuto:
	case solved.Whole:
		r.Method = MethodFull
	case slices.ContainsFunc(r.guarantees[:], relaxed):
		r.Method = MethodOracle
	default:
		r.Method = MethodGuided
	}
}

// withGrace returns a context that ends some time after ctx, with the same cause.
// There is no time to spare where memory has run out.
func withGrace(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	lenient, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		if errors.Is(context.Cause(ctx), ErrTooLarge) {
			grace = 0
		}
		time.AfterFunc(grace, func() { cancel(context.Cause(ctx)) })
	})
	return lenient, func() {
		stop()
		cancel(nil)
	}
}

// newCertificate returns a certificate that names a match and claims nothing yet.
func newCertificate(match *game.Match) *verify.Certificate {
	return &verify.Certificate{Game: match.Hash(), Teams: match.Teams(), RestoredLotteries: match.Header().RestoredLotteries}
}
