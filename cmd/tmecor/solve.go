package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"tmecor"
	"tmecor/cmd/internal/chart"
	"tmecor/cmd/internal/cli"
	"tmecor/game"
	"tmecor/lp/highs"
	"tmecor/verify"
)

var solveCommand = cli.Command{
	Name:      "solve",
	Arguments: "GAME...",
	MinArgs:   1,
	MaxArgs:   math.MaxInt,
	Summary:   "Compute a game's exact value and prove it",
	Details: cli.GameHelp + `

The value is the sum of the maximisers' payoffs. Several games get one line each, and a bad one
does not stop the rest. On a limit or Ctrl-C, solve prints the bounds it has proved, writes their
certificate if asked, and exits 3. A long solve keeps rewriting --cert with its best bounds, and
--start goes on from that file.`,
	Examples: []string{
		"tmecor solve 3K4",
		"tmecor solve 4K5 --min 3,4 --cert 4K5.cert",
		"tmecor solve 4D4 --min 2,4 --gap 1e-2 --plot bounds.svg",
		"tmecor solve 4K13 --timeout 1h --cert 4K13.cert --start 4K13.cert",
		"tmecor solve games/*.efg --jobs 2 --timeout 10m --json",
	},
	Setup: setupSolve,
}

// solveRun holds the flags of one call of solve, and what its games share.
type solveRun struct {
	game               *cli.GameFlags
	limits             *cli.Limits
	certPath, plotPath string
	startPaths         []string
	repairs            tmecor.ReadOptions
	gap                exactFlag
	expected           *cli.ExpectedValue
	method, solver     string
	jobs               int
	crossCheck         bool
	asJSON             *bool

	several      bool
	builtinNoted sync.Once
}

func setupSolve(flags *pflag.FlagSet) cli.Action {
	r := &solveRun{game: cli.AddGameFlags(flags)}
	flags.StringVar(&r.certPath, "cert", "", "write the certificate to this `file`")
	flags.Var(&r.gap, "gap", "stop, with exit 0, once the proved bounds are this close, such as 1e-3 or 1/20")
	flags.StringArrayVar(&r.startPaths, "start", nil, "go on from this certificate or strategy `file`; repeat it for several")
	addReadFlags(flags, &r.repairs)
	flags.Bool("game-teams", false, "take the teams from the game and the flags alone, as solve always does")
	r.expected = cli.AddExpectValueFlag(flags)
	flags.StringVar(&r.plotPath, "plot", "", "draw the proved bounds closing in this .svg or .png `file`")
	flags.StringVar(&r.method, "method", "auto", "auto, full, guided or oracle")
	flags.StringVar(&r.solver, "solver", "auto", "auto, highs or builtin")
	flags.BoolVar(&r.crossCheck, "cross-check", false, "also run CFR, and fail unless its bounds enclose the value")
	r.limits = cli.AddLimitFlags(flags)
	flags.IntVar(&r.jobs, "jobs", 1, "solve this many games at once; they share --max-memory")
	r.asJSON = cli.AddJSONFlag(flags)
	return r.run
}

func (r *solveRun) run(ctx context.Context, specs []string) error {
	r.several = len(specs) > 1
	r.jobs = min(r.jobs, len(specs))
	if err := r.validate(specs); err != nil {
		return err
	}
	if tmecor.Solver(r.solver) != tmecor.SolverBuiltin {
		// This takes some milliseconds, which reading the game hides. The solve reports any failure.
		go func() { _, _ = highs.Load() }()
	}
	if r.several {
		return r.runSeveral(ctx, specs)
	}
	outcome := r.solve(ctx, specs[0])
	return errors.Join(r.print(outcome), outcome.err)
}

func (r *solveRun) validate(specs []string) error {
	switch {
	case r.jobs < 1:
		return errors.New("--jobs must be at least 1")
	case r.certPath == "-":
		return errors.New("--cert needs a file: standard output carries the result")
	case r.several && r.certPath != "":
		return errors.New("--cert names one file, so it takes one game")
	case r.several && (r.plotPath != "" || len(r.startPaths) > 0):
		return errors.New("--plot and --start each take one game")
	case r.gap.negative():
		return errors.New("--gap cannot be negative")
	case r.gap.value != nil && r.crossCheck:
		return errors.New("--cross-check tests the exact value, so it cannot go with --gap")
	case r.plotPath != "":
		if _, err := chart.FormatOf(r.plotPath); err != nil {
			return err
		}
	}
	return checkOutputs(specs, r.certPath, r.plotPath)
}

// runSeveral prints the games in the order given, each as soon as it can.
func (r *solveRun) runSeveral(ctx context.Context, specs []string) error {
	outcomes := make([]chan solveOutcome, len(specs))
	for i := range outcomes {
		outcomes[i] = make(chan solveOutcome, 1)
	}
	go func() {
		var running errgroup.Group
		running.SetLimit(r.jobs)
		for i, spec := range specs {
			running.Go(func() error {
				outcomes[i] <- r.solve(ctx, spec)
				return nil
			})
		}
	}()
	failed, status := 0, cli.ExitStopped
	for _, ready := range outcomes {
		outcome := <-ready
		if err := r.print(outcome); err != nil {
			return err
		}
		if outcome.err != nil {
			failed++
			status = min(status, cli.Report(outcome.err))
		}
	}
	if failed > 0 {
		return cli.WithStatus(status, fmt.Errorf("%d of %d games failed", failed, len(specs)))
	}
	return nil
}

// solveOutcome is how one game went. It may have both a result and an error.
type solveOutcome struct {
	spec   string
	match  *game.Match
	result *tmecor.Result
	// crossCheck holds CFR's bounds, if it ran.
	crossCheck *crossCheckBounds
	seconds    float64
	err        error
}

func (r *solveRun) solve(ctx context.Context, spec string) solveOutcome {
	start := time.Now()
	ctx, cancel := withLimits(ctx, r.limits)
	defer cancel()
	o := solveOutcome{spec: spec}
	if ctx.Err() != nil {
		o.err = fmt.Errorf("%s: not started: %w", spec, context.Cause(ctx))
		return o
	}
	if o.match, o.err = r.game.Match(ctx, spec); o.err != nil {
		return o
	}
	o.result, o.err = r.solveMatch(ctx, spec, o.match)
	if o.err != nil {
		o.err = fmt.Errorf("%s: %w", spec, o.err)
	}
	if o.err == nil {
		o.err = r.expected.Require(spec, verify.Result{Lower: o.result.Lower, Upper: o.result.Upper})
	}
	if o.err == nil && r.crossCheck {
		o.crossCheck, o.err = r.runCrossCheck(ctx, spec, o.match, o.result.Value())
	}
	o.seconds = time.Since(start).Seconds()
	return o
}

func (r *solveRun) solveMatch(ctx context.Context, spec string, match *game.Match) (*tmecor.Result, error) {
	start, err := r.readStart(ctx, match)
	if err != nil {
		return nil, err
	}
	result, err := r.solveFrom(ctx, spec, match, start)
	if result == nil {
		return nil, err
	}
	r.noteSolver(spec, result)
	if err := r.writeFiles(spec, result); err != nil {
		return result, err
	}
	if errors.Is(err, tmecor.ErrTooLarge) && result.Method == tmecor.MethodFull {
		err = fmt.Errorf("%w; --method auto needs no whole DAG", err)
	}
	if err != nil {
		err = cli.WithStatus(cli.ExitStopped, fmt.Errorf("stopped without a proof: %w", adviseOnMemory(err, r.limits)))
	}
	return result, err
}

func (r *solveRun) solveFrom(ctx context.Context, spec string, match *game.Match, start *verify.Certificate) (*tmecor.Result, error) {
	options := tmecor.Options{
		Method:    tmecor.Method(r.method),
		Solver:    tmecor.Solver(r.solver),
		MaxMemory: r.limits.Memory() / int64(r.jobs),
		Gap:       r.gap.value,
		Start:     start,
		Trace:     r.plotPath != "",
	}
	if r.jobs == 1 {
		var finishProgress func()
		options.Progress, finishProgress = showProgress(spec)
		defer finishProgress()
	}
	if r.certPath != "" && canBeRewritten(r.certPath) {
		var finishWriting func()
		options.Improved, finishWriting = keepCertificate(r.certPath)
		defer finishWriting()
	}
	return tmecor.Solve(ctx, match, options)
}

// noteSolver says why the built-in solver ran, if that was not asked for.
func (r *solveRun) noteSolver(spec string, result *tmecor.Result) {
	switch err := result.HiGHSError; {
	case errors.Is(err, highs.ErrNotFound):
		r.builtinNoted.Do(func() {
			cli.Notice("HiGHS was not found, so the slower built-in solver ran; `tmecor install-highs` gets it (%v)", err)
		})
	case err != nil:
		cli.Notice("%s: the built-in solver took over where HiGHS failed: %v", spec, err)
	}
}
