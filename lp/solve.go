package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// The tolerances are in scaled utility, where the largest payoff entry is near 1.
// They only decide when to stop using floating point.
const (
	// improvementTolerance is the least gain that makes a response better.
	improvementTolerance = 1e-9
	// tieTolerance is the largest shortfall at which an action still counts as best.
	tieTolerance = 1e-12
)

// Stage is a part of a solve, for progress reports.
type Stage string

// The stages of Solve. The last three recur.
const (
	StageCFR     Stage = "cfr"
	StageLP      Stage = "lp"
	StagePricing Stage = "pricing"
	StageProof   Stage = "proof"
)

// Options control Solve.
type Options struct {
	// HiGHS solves the programs. If it is nil, package exact does.
	HiGHS *highs.Library
	// Whole puts every action of the DAGs into the first program.
	Whole bool
	// MIPOnly makes an oracle find every plan by integer programming, as column
	// generation does in the literature. It is a baseline to measure against.
	MIPOnly bool
	// Progress, if set, is told the stage, the number of edges it works on, and
	// the latest gap in payoff, which is NaN until one is known.
	Progress func(stage Stage, edges int, gap float64)
}

// Guarantee is a team's strategy with what it is proved to secure.
type Guarantee struct {
	Flow *tbdag.Flow
	// Bound is a lower bound on the value for Max, and an upper bound for Min.
	Bound *big.Rat
	// Proof is nil if the bound is the exact best response on the opponent's DAG.
	Proof *verify.Proof
}

// Solve returns a guarantee for each side, with equal bounds. A side whose DAG
// is nil is searched by an oracle instead.
//
// If ctx ends first, it returns the cause along with the best guarantees that it
// can prove at once; either may then be nil.
func Solve(ctx context.Context, form *seqform.Form, dags [2]*tbdag.DAG, options Options) ([2]*Guarantee, error) {
	s := &solver{Options: options, form: form, dags: dags, pool: parallel.NewPool(), gap: math.NaN(), radius: 1}
	defer s.pool.Close()
	err := s.start(ctx)
	for err == nil && !s.proved() {
		err = s.round(ctx)
	}
	if err != nil && ctx.Err() != nil {
		err = errors.Join(context.Cause(ctx), s.proveDrafts())
	}
	return s.best, err
}

type solver struct {
	Options
	form   *seqform.Form
	dags   [2]*tbdag.DAG
	pool   *parallel.Pool
	spaces [2]space
	gap    float64
	radius float64

	best   [2]*Guarantee
	drafts [2]*draft
	// lastExact is the size of the last program that was solved exactly.
	lastExact int
}

// draft is a team's best floating-point strategy, kept in case the solve is stopped.
type draft struct {
	dag     *tbdag.DAG
	flows   []float64
	utility float64
}

func (s *solver) report(stage Stage, edges int, scaledGap float64) {
	s.gap = scaledGap
	if s.Progress != nil {
		s.Progress(stage, edges, scaledGap*s.form.Unit())
	}
}

func (s *solver) start(ctx context.Context) error {
	var withDAG [2]*dagSpace
	for side, dag := range s.dags {
		if dag != nil {
			withDAG[side] = &dagSpace{form: s.form, side: game.Side(side), dag: dag, pool: s.pool}
			s.spaces[side] = withDAG[side]
		}
	}
	switch {
	case slices.Contains(s.dags[:], nil):
		return s.startOracles(ctx, withDAG)
	case s.Whole:
		return nil
	default:
		return s.seed(ctx, withDAG)
	}
}

func (s *solver) proved() bool {
	return s.best[game.Max] != nil && s.best[game.Min] != nil && s.best[game.Max].Bound.Cmp(s.best[game.Min].Bound) == 0
}

// round solves the restricted program, and either grows it or proves the value.
func (s *solver) round(ctx context.Context) error {
	var dags [2]*tbdag.DAG
	var anchors [2][]float64
	for side, space := range s.spaces {
		dags[side], anchors[side] = space.restricted()
	}
	edges := dags[game.Max].NumEdges() + dags[game.Min].NumEdges()
	s.report(StageLP, edges, s.gap)
	saddle := NewSaddle(s.form, dags)
	if s.radius < 1 {
		saddle.confine(anchors, s.radius)
	}
	logf("lp edges %d rows %d cols %d nz %d", edges, len(saddle.Problem.RHS), len(saddle.Problem.Cost), len(saddle.Problem.Index))

	var basis *exact.Basis
	priced := false
	if result := s.solveInFloats(ctx, saddle); result != nil {
		if added, err := s.price(ctx, saddle, saddle.unshift(result.Primal, result.Dual)); added || err != nil {
			return err
		}
		basis, priced = &exact.Basis{Cols: result.BasicCols, Rows: result.BasicRows}, true
		s.report(StageProof, edges, s.gap)
	}
	solution, err := exact.Solve(ctx, &saddle.Problem, basis, guide(s.HiGHS))
	if err != nil {
		return err
	}
	saddle.unshiftExact(solution)
	logf("exact bits %d", solution.Primal.Den.BitLen())
	if !priced {
		values := [2][]float64{approximate(solution.Primal), approximate(solution.Dual)}
		if added, err := s.price(ctx, saddle, values); added || err != nil {
			return err
		}
	}
	if s.radius >= 1 {
		if edges == s.lastExact {
			return errors.New("internal error: an exact best response added nothing to the program")
		}
		s.lastExact = edges
	}
	s.radius = 1
	s.report(StageProof, edges, s.gap)
	return s.prove(ctx, saddle, solution)
}

// solveInFloats returns nil if HiGHS is absent or fails; the exact layer then
// takes over.
func (s *solver) solveInFloats(ctx context.Context, saddle *Saddle) *highs.Result {
	if s.HiGHS == nil {
		return nil
	}
	image, err := saddle.Problem.Image()
	if err != nil {
		return nil
	}
	result, err := runHiGHS(ctx, s.HiGHS, image, nil)
	if err != nil || result.Primal == nil || result.Dual == nil {
		return nil
	}
	return result
}

// price lets each side respond to the other's floating-point flows.
func (s *solver) price(ctx context.Context, saddle *Saddle, values [2][]float64) (added bool, err error) {
	logf("solved")
	s.report(StagePricing, saddle.dags[game.Max].NumEdges()+saddle.dags[game.Min].NumEdges(), s.gap)
	var weights [2][]float64
	for side, polytope := range saddle.Polytopes {
		weights[side] = gather(values[side], polytope.Sequence)
	}
	s.gap = 0
	binds := 0.0
	for side, own := range weights {
		opponent := 1 - side
		utility := make([]float64, len(own))
		s.form.Payoffs[side].Utilities(utility, weights[opponent], 0, seqform.Sequence(len(own)))
		current := 0.0
		for sequence, weight := range own {
			current += weight * utility[sequence]
		}
		best, grew, err := s.spaces[side].improve(ctx, utility, current+improvementTolerance)
		if err != nil {
			return false, err
		}
		added = added || grew
		s.gap += best
		if tune("BINDS", 1) > 0 {
			binds += tbdag.NewResponder(saddle.dags[side]).Values(nil, utility)[0]
		}
		logf("   side %d gain %g", side, (best-current)*s.form.Unit())
		if s.drafts[opponent] == nil || -best > s.drafts[opponent].utility {
			flows := gather(values[opponent], saddle.Polytopes[opponent].Action)
			s.drafts[opponent] = &draft{saddle.dags[opponent], flows, -best}
		}
	}
	if s.radius < 1 && s.gap > 2*improvementTolerance && (!added || binds > 2*improvementTolerance) {
		logf("widen")
		s.radius *= tunef("WIDEN", 4)
		return true, nil
	}
	return added, nil
}

// prove lets each side respond exactly to the other's exact flow.
func (s *solver) prove(ctx context.Context, saddle *Saddle, solution *exact.Solution) error {
	flows, err := saddle.flows(solution)
	if err != nil {
		return fmt.Errorf("internal error: the exact optimum is no strategy: %w", err)
	}
	rootValue := solution.Primal.Num[len(saddle.Polytopes[game.Max].Implied)]
	payoff := s.form.Value(game.Min, rootValue, solution.Primal.Den)
	for side, flow := range flows {
		if err := s.challenge(ctx, game.Side(side), flow, payoff); err != nil {
			return err
		}
	}
	logf("proof")
	return nil
}

// challenge finds what a side's flow secures, and keeps it if it is the best so far.
func (s *solver) challenge(ctx context.Context, side game.Side, flow *tbdag.Flow, payoff *big.Rat) error {
	utility := s.form.Payoffs[side.Opponent()].ExactUtilities(flow.Weights())
	bound, proof, err := s.spaces[side.Opponent()].limit(ctx, utility, payoff)
	if bound == nil {
		return err
	}
	better := 1
	if side == game.Min {
		better = -1
	}
	if s.best[side] == nil || bound.Cmp(s.best[side].Bound) == better {
		s.best[side] = &Guarantee{flow, bound, proof}
	}
	return nil
}

// proveDrafts scores the floating-point strategies exactly, where the opponent's
// DAG makes that quick.
func (s *solver) proveDrafts() error {
	for side, d := range s.drafts {
		if d == nil || s.dags[1-side] == nil {
			continue
		}
		flow, err := d.dag.Round(d.flows)
		if err == nil {
			err = s.challenge(context.Background(), game.Side(side), flow, new(big.Rat))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
