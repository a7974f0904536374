package tmecor

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"tmecor/game"
	"tmecor/internal/memory"
	"tmecor/lp"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// ErrTooLarge is wrapped by the error for a game that does not fit in memory.
var ErrTooLarge = tbdag.ErrTooLarge

const (
	// The oracle's cost grows with a team's sequences and the DAG's with its
	// beliefs, so auto gives up on a DAG at autoBeliefsPerSequence, within a range.
	autoBeliefsPerSequence            = 2500
	autoLeastBeliefs, autoMostBeliefs = 2_000_000, 16_000_000
	// autoFullEdges is where CFR starts to save more time than it costs.
	autoFullEdges = 300
	// fullBytesPerEdge is about what HiGHS needs for the whole program.
	fullBytesPerEdge = 1500
)

// Result is what Solve has proved.
type Result struct {
	// Lower and Upper bound the value, exactly. Either is nil if a solve was
	// stopped before it had that bound.
	Lower, Upper *big.Rat
	// Method and Solver say what was used; neither is "auto".
	Method Method
	Solver Solver
	// Edges gives the size of each side's belief DAG, or 0 where none was built.
	Edges [2]int
	// Stages gives the time spent in each Progress.Stage.
	Stages map[string]time.Duration

	match      *game.Match
	guarantees [2]*lp.Guarantee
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
	certificate := newCertificate(r.match)
	for side, g := range r.guarantees {
		if g != nil {
			certificate.Claims[side] = &verify.Claim{Strategy: g.Flow.Strategy(), Bound: g.Bound, Proof: g.Proof}
		}
	}
	return certificate
}

// Solve computes and proves the value of a match.
//
// With a nil error the result has a Value. If ctx ends or memory runs short,
// the error wraps the context's cause or [ErrTooLarge], and the result holds the
// bounds proved so far. After any other error the result is nil.
func Solve(ctx context.Context, match *game.Match, options Options) (*Result, error) {
	if err := options.Method.validate(); err != nil {
		return nil, err
	}
	library, err := options.Solver.load()
	if err != nil {
		return nil, err
	}
	result := &Result{Method: options.Method, Solver: SolverHiGHS, match: match}
	if library == nil {
		result.Solver = SolverBuiltin
	}
	if options.MaxMemory <= 0 {
		options.MaxMemory = memory.DefaultLimit()
	}

	clock := newStageClock(options.Progress)
	err = result.solve(ctx, options, lp.Options{HiGHS: library, Progress: clock.reportLP}, clock)
	result.Stages = clock.stop()
	if err != nil && ctx.Err() == nil && !errors.Is(err, ErrTooLarge) {
		return nil, err
	}
	if g := result.guarantees[game.Max]; g != nil {
		result.Lower = g.Bound
	}
	if g := result.guarantees[game.Min]; g != nil {
		result.Upper = g.Bound
	}
	if result.Value() != nil {
		return result, nil
	}
	return result, err
}

func (r *Result) solve(ctx context.Context, options Options, lpOptions lp.Options, clock *stageClock) error {
	auto := r.Method == "" || r.Method == MethodAuto
	if auto {
		r.Method = MethodGuided
	}
	clock.reportSize(stageSequences, 0)
	form, err := seqform.New(ctx, r.match)
	if err != nil {
		return err
	}

	clock.reportSize(stageDAG, 0)
	build := tbdag.Options{MaxBytes: options.MaxMemory, Progress: func(edges int) { clock.reportSize(stageDAG, edges) }}
	var forgetful [2]bool
	for side, tree := range form.Trees {
		forgetful[side] = !tree.PerfectRecall()
		build.Skip[side] = r.Method == MethodOracle && forgetful[side]
		if auto && forgetful[side] {
			build.MaxBeliefs[side] = min(max(autoBeliefsPerSequence*tree.NumSequences(), autoLeastBeliefs), autoMostBeliefs)
		}
	}
	dags, errs := tbdag.Build(ctx, form, build)
	for side, err := range errs {
		switch {
		case dags[side] != nil:
			r.Edges[side] = dags[side].NumEdges()
		case auto && errors.Is(err, ErrTooLarge) && forgetful[side]:
			r.Method = MethodOracle
		case err != nil:
			return err
		}
	}

	edges := r.Edges[game.Max] + r.Edges[game.Min]
	if auto && r.Method == MethodGuided && edges <= autoFullEdges {
		r.Method = MethodFull
	}
	lpOptions.Whole = r.Method == MethodFull
	if need := int64(edges) * fullBytesPerEdge; lpOptions.Whole && need > options.MaxMemory {
		return fmt.Errorf("the %w for the full method: a program over its %d edges needs about %s",
			ErrTooLarge, edges, memory.Format(need))
	}
	r.guarantees, err = lp.Solve(ctx, form, dags, lpOptions)
	return err
}

// newCertificate returns a certificate that names a match and claims nothing yet.
func newCertificate(match *game.Match) *verify.Certificate {
	return &verify.Certificate{Game: match.Hash(), Teams: match.Teams(), RestoredLotteries: match.Header().RestoredLotteries}
}
