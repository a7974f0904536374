package lp

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// improvementTolerance is the least gain, in scaled utility, that makes a response
// better. It only decides when to stop using floating point.
const improvementTolerance = 1e-9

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
	s := &solver{Options: options, form: form, dags: dags, pool: parallel.NewPool(), gap: math.NaN()}
	defer s.pool.Close()
	err := s.run(ctx)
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

func (s *solver) keepDraft(side game.Side, d draft) {
	if s.drafts[side] == nil || d.utility > s.drafts[side].utility {
		s.drafts[side] = &d
	}
}

func (s *solver) report(stage Stage, edges int, scaledGap float64) {
	s.gap = scaledGap
	if s.Progress != nil {
		s.Progress(stage, edges, scaledGap*s.form.Unit())
	}
}

func (s *solver) run(ctx context.Context) error {
	var withDAG [2]*dagSpace
	for side, dag := range s.dags {
		if dag != nil {
			withDAG[side] = &dagSpace{form: s.form, side: game.Side(side), dag: dag, pool: s.pool}
			s.spaces[side] = withDAG[side]
		}
	}
	if slices.Contains(s.dags[:], nil) {
		return s.runOracles(ctx, withDAG)
	}
	return s.runGuided(ctx, withDAG)
}

func (s *solver) proved() bool {
	return s.best[game.Max] != nil && s.best[game.Min] != nil && s.best[game.Max].Bound.Cmp(s.best[game.Min].Bound) == 0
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
