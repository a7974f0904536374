package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/internal/solver/program"
	"tmecor/lp/highs"
	"tmecor/seqform"
)

// Stage is a part of a solve, for progress reports.
type Stage string

// The stages.
const (
	StageDAG     Stage = "dag"
	StageCFR     Stage = "cfr"
	StageLP      Stage = "lp"
	StagePricing Stage = "pricing"
	StageProof   Stage = "proof"
)

// Prover says how a team's best response may be proved best.
type Prover int

// The provers. A team with perfect recall is always searched.
const (
	EitherProver Prover = iota
	BySearch
	ByRelaxation
)

// Options control a solve.
type Options struct {
	// HiGHS solves the programs. If it is nil, the built-in solver does.
	HiGHS   *highs.Library
	Provers [2]Prover
	// Whole solves one program over both whole DAGs.
	Whole bool
	// MIPOnly makes an oracle find every plan by integer programming.
	MIPOnly bool
	// MaxBytes is the memory that the solve may plan to use.
	MaxBytes int64
	// Gap, unless nil, ends the solve once the proved bounds are that close.
	Gap *big.Rat
	// Eager proves bounds often from the start.
	Eager bool
	// Starts holds what each side is given to go on from, or nil.
	Starts [2]*Start
	// Progress, if set, is called often.
	Progress func(Progress)
	// Improved, if set, is told whenever a proved bound tightens.
	Improved func(*Result)
}

// Progress says where a solve stands.
type Progress struct {
	Stage Stage
	// Edges is the size of the partial DAGs.
	Edges int
	// Lower and Upper bound the value in floating point, or are NaN.
	Lower, Upper float64
}

// Result is what a solve has proved, and how.
type Result struct {
	// Guarantees holds each side's best, or nil.
	Guarantees [2]*Guarantee
	// Edges holds the size of each side's partial DAG at the end.
	Edges [2]int
	// Whole says that the program was over both whole DAGs.
	Whole bool
	// HiGHSFailure is the first error with which HiGHS failed, and OnlyBuiltin says
	// that the built-in solver then solved every program.
	HiGHSFailure error
	OnlyBuiltin  bool
}

// errNarrowEnough ends a solve whose bounds are as close as was asked.
var errNarrowEnough = errors.New("the bounds are close enough")

type solver struct {
	Options
	// Floating point works on the guide, which is the form unless that has been tempered.
	form, guide *seqform.Form
	// blind says that floating point does not see the true payoffs, or not all of them.
	blind  bool
	pool   *parallel.Pool
	teams  [2]*team
	driver program.Driver
	// spent counts all work so far.
	spent work
	stage Stage
	bounds
}

// Solve returns a guarantee for each side, with equal bounds or with the gap that
// was asked for. With an error, it returns the best that it could prove at once.
func Solve(ctx context.Context, form *seqform.Form, options Options) (*Result, error) {
	s := newSolver(form, options)
	defer s.close()
	return s.finish(ctx, s.run(ctx))
}

func newSolver(form *seqform.Form, options Options) *solver {
	s := &solver{Options: options, form: form, guide: form, pool: parallel.NewPool()}
	if options.HiGHS != nil {
		s.driver.HiGHS = options.HiGHS
	}
	s.conceded = [2]float64{math.Inf(1), math.Inf(1)}
	s.pool.Each(len(s.teams), func(side int) { s.teams[side] = newTeam(s, game.Side(side)) })
	return s
}

func (s *solver) close() {
	s.pool.Close()
	for side, t := range s.teams {
		s.relaxers[side].stop()
		t.close()
	}
}

func (s *solver) run(ctx context.Context) error {
	s.enter(StageDAG)
	if err := s.resume(ctx); err != nil {
		return err
	}
	for _, t := range s.teams {
		if s.form.Trees[t.side.Opponent()].NumPoints() == 0 && !s.Whole {
			return s.solveAlone(ctx, t)
		}
	}
	return s.solveContest(ctx)
}

func (s *solver) finish(ctx context.Context, err error) (*Result, error) {
	if ctx.Err() != nil && err != nil {
		err = context.Cause(ctx)
	}
	if err != nil && !errors.Is(err, errNarrowEnough) {
		s.salvage(ctx, err)
	}
	if s.checkGap() != nil {
		err = nil
	}
	return s.result(), err
}

func (s *solver) result() *Result {
	r := &Result{Guarantees: s.best, Whole: s.Whole, HiGHSFailure: s.driver.Failure}
	r.OnlyBuiltin = s.driver.ByHiGHS == 0 && s.driver.ByBuiltin > 0
	for side, t := range s.teams {
		r.Edges[side] = t.partial.Snapshot().Size()
		r.HiGHSFailure = cmp.Or(r.HiGHSFailure, t.highsFailure())
	}
	return r
}

// enter reports that a stage has begun.
func (s *solver) enter(stage Stage) {
	if s.stage = stage; s.Progress == nil {
		return
	}
	lower, upper := s.approximate()
	if math.IsInf(lower, 0) {
		lower = math.NaN()
	}
	if math.IsInf(upper, 0) {
		upper = math.NaN()
	}
	s.Progress(Progress{stage, s.teams[game.Max].edges + s.teams[game.Min].edges, lower, upper})
}
