package lp

import (
	"context"
	"math/big"

	"tmecor/game"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

// space is one team's strategies, of which a growing part is in the program.
type space interface {
	// restricted returns the part that is in the program and, if that restricts
	// a DAG, the original of each edge.
	restricted() (*tbdag.DAG, []tbdag.Edge)
	// improve adds strategies whose utility is over the threshold. It returns
	// the best utility that it knows of.
	improve(ctx context.Context, utility []float64, threshold float64) (best float64, added bool, err error)
	// limit tries to prove that the team cannot do better than the given payoff
	// to Max, and otherwise adds a strategy that does. It returns the limit that
	// it has proved, if any.
	limit(ctx context.Context, utility seqform.Vector, payoff *big.Rat) (*big.Rat, *verify.Proof, error)
}

// dagSpace is a team whose whole belief DAG is at hand.
type dagSpace struct {
	form      *seqform.Form
	side      game.Side
	dag       *tbdag.DAG
	pool      *parallel.Pool
	responder *tbdag.Responder
	// support is nil if the whole DAG is in the program.
	support *tbdag.Support
}

func (s *dagSpace) restricted() (*tbdag.DAG, []tbdag.Edge) {
	if s.support == nil {
		return s.dag, nil
	}
	return s.support.Restrict()
}

// improve adds the best action at every decision that the support reaches, not
// only along one best response, which saves most of the rounds.
func (s *dagSpace) improve(_ context.Context, utility []float64, threshold float64) (float64, bool, error) {
	if s.responder == nil {
		s.responder = tbdag.NewResponder(s.dag)
	}
	values := s.responder.Values(s.pool, utility)
	best := values[tbdag.Root]
	if s.support == nil || best <= threshold {
		return best, false, nil
	}
	added := s.support.Extend(func(v tbdag.Vertex, keep func(tbdag.Edge)) { keep(s.support.Best(v, values)) })
	return best, added > 0, nil
}

// limit needs no payoff to aim at: the best response is the limit.
func (s *dagSpace) limit(_ context.Context, utility seqform.Vector, _ *big.Rat) (*big.Rat, *verify.Proof, error) {
	support := s.support
	if support == nil {
		support = tbdag.NewSupport(s.dag)
	}
	return s.form.Value(s.side, support.Improve(s.pool, utility.Num), utility.Den), nil, nil
}
