package solver

import (
	"context"
	"math/big"

	"tmecor/seqform"
	"tmecor/tbdag"
)

// solveAlone solves a game in which only one team has a choice. Its value is that
// team's best response.
func (s *solver) solveAlone(ctx context.Context, t *team) error {
	idle := t.side.Opponent()
	nothing, err := pure(s.form.Trees[idle], []seqform.Sequence{seqform.Empty})
	if err != nil {
		return err
	}
	s.fellBack = [2]bool{true, true}
	q := t.inquire(nothing.Weights())
	for _, plan := range t.givenPlans {
		q.offerPlan(plan)
	}
	if q.plan != nil && !t.recalls {
		t.oracle().Suggest(q.plan)
	}
	return narrow(ctx, func() error {
		plan, err := pure(t.tree, q.plan)
		if err != nil {
			return err
		}
		s.offer(t.side, &Guarantee{Strategy: plan, Bound: t.value(q.gain)})
		s.offer(idle, q.guarantee(nothing))
		return s.announce()
	}, q)
}

// pure returns the strategy that always plays one plan.
func pure(tree *seqform.Tree, plan []seqform.Sequence) (*tbdag.Flow, error) {
	return tbdag.NewFlow(tbdag.FromPlans(tree, [][]seqform.Sequence{plan}), big.NewInt(1), nil)
}
