package lp

import (
	"context"
	"math"
	"math/big"
	"slices"

	"tmecor/game"
	"tmecor/internal/oracle"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// wholeBesideOracle is the most edges with which a DAG that faces an oracle
// enters the program whole; a larger one grows from a best response.
const wholeBesideOracle = 20_000

// oracleSpace is a team with no DAG, whose pure plans are generated one by one.
type oracleSpace struct {
	form   *seqform.Form
	side   game.Side
	oracle *oracle.Oracle
	plans  [][]seqform.Sequence
}

// startOracles gives each team a first strategy.
func (s *solver) startOracles(ctx context.Context, withDAG [2]*dagSpace) error {
	for side, space := range withDAG {
		tree := s.form.Trees[side]
		if space == nil {
			search := oracle.New(tree, s.HiGHS)
			search.MIPOnly = s.MIPOnly
			s.spaces[side] = &oracleSpace{form: s.form, side: game.Side(side), oracle: search}
		} else if space.dag.NumEdges() > wholeBesideOracle {
			space.support = tbdag.NewSupport(space.dag)
		}
		utility := make([]float64, tree.NumSequences())
		everything := slices.Repeat([]float64{1}, s.form.Trees[1-side].NumSequences())
		s.form.Payoffs[side].Utilities(utility, everything, 0, seqform.Sequence(len(utility)))
		if _, _, err := s.spaces[side].improve(ctx, utility, math.Inf(-1)); err != nil {
			return err
		}
	}
	return nil
}

func (s *oracleSpace) restricted() *tbdag.DAG { return tbdag.FromPlans(s.form.Trees[s.side], s.plans) }

// add reports whether the plan is new.
func (s *oracleSpace) add(plan oracle.Plan) bool {
	known := slices.ContainsFunc(s.plans, func(p []seqform.Sequence) bool { return slices.Equal(p, plan) })
	if !known {
		s.plans = append(s.plans, plan)
	}
	return !known
}

func (s *oracleSpace) improve(ctx context.Context, utility []float64, threshold float64) (best float64, added bool, err error) {
	plans, err := s.oracle.Improve(ctx, utility, threshold, true)
	if len(plans) == 0 {
		return threshold, false, err
	}
	for _, plan := range plans {
		added = s.add(plan) || added
	}
	for _, sequence := range plans[0] {
		best += utility[sequence]
	}
	return best, added, err
}

func (s *oracleSpace) limit(ctx context.Context, utility seqform.Vector, payoff *big.Rat) (*big.Rat, *verify.Proof, error) {
	gain := new(big.Rat).Set(payoff)
	if s.side == game.Min {
		gain.Neg(gain)
	}
	proof, better, err := s.oracle.Prove(ctx, utility.Num, new(big.Int).Mul(utility.Den, s.form.Denominator), gain)
	if err != nil {
		return nil, nil, err
	}
	if proof == nil {
		s.add(better)
		return nil, nil, nil
	}
	return payoff, proof, nil
}
