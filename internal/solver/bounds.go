package solver

import (
	"math"
	"math/big"

	"tmecor/game"
	"tmecor/internal/solver/restricted"
	"tmecor/seqform"
	"tmecor/verify"
)

// Strategy is an exact strategy of a team.
type Strategy interface {
	// Weights returns the probability of each paid sequence.
	Weights() seqform.Vector
	// Strategy states it in the game's own terms.
	Strategy() game.Strategy
}

// Guarantee is a team's strategy with what it is proved to secure.
type Guarantee struct {
	Strategy Strategy
	// Bound is a lower bound on the value for Max, and an upper bound for Min.
	Bound *big.Rat
	// Proof is nil if the bound is that of the opponent's exact best response.
	Proof *verify.Proof
}

func (q *inquiry) guarantee(opposing Strategy) *Guarantee {
	return &Guarantee{opposing, q.value(q.limit), q.proof}
}

// bounds is what each side is known to secure, or is thought to.
type bounds struct {
	best [2]*Guarantee
	// unannounced says that best has changed since Improved was last told.
	unannounced bool
	// drafts holds strategies that have not been proved yet, and unsearched the given
	// ones that may secure more than has been.
	drafts     [2]*draft
	unsearched [2]Strategy
	// fellBack says that the side's fallback has been tried.
	fellBack [2]bool
	// conceded holds the least that floating point has seen each side concede, in scaled utility.
	conceded [2]float64
	// relaxers bound what each side's strategies concede, where the search cannot.
	relaxers       [2]relaxer
	lastCheckpoint work
}

// draft is a strategy in floating point, and how the opponent fared against it.
type draft struct {
	restricted.Play
	response
}

// propose keeps a play as the side's draft, unless the last is known to be better.
// Local search may flatter a play, so one that it alone has tried displaces one that
// the search has only if it seems to close a good part of the gap.
func (b *bounds) propose(side game.Side, play restricted.Play, against response) {
	ceiling := b.conceded[side]
	if old := b.drafts[side]; old != nil && old.complete && !against.complete {
		ceiling = old.found - (old.found+b.conceded[side.Opponent()])/4
	}
	if against.found <= ceiling {
		b.drafts[side] = &draft{play, against}
	}
	b.conceded[side] = min(b.conceded[side], against.limit)
}

// approximate returns the best bounds in floating point, proved or not.
func (s *solver) approximate() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if unit := s.form.Unit(); s.guide == s.form {
		lower, upper = -s.conceded[game.Max]*unit, s.conceded[game.Min]*unit
	}
	if g := s.best[game.Max]; g != nil {
		proved, _ := g.Bound.Float64()
		lower = max(lower, proved)
	}
	if g := s.best[game.Min]; g != nil {
		proved, _ := g.Bound.Float64()
		upper = min(upper, proved)
	}
	return lower, upper
}

// offer keeps a guarantee if it is the side's best so far.
func (b *bounds) offer(side game.Side, g *Guarantee) {
	better := 1
	if side == game.Min {
		better = -1
	}
	if b.best[side] == nil || g.Bound.Cmp(b.best[side].Bound) == better {
		b.best[side], b.unannounced = g, true
	}
}

// checkGap returns errNarrowEnough if the proved bounds meet, or are as close as was asked.
func (s *solver) checkGap() error {
	if s.best[game.Max] == nil || s.best[game.Min] == nil {
		return nil
	}
	gap := new(big.Rat).Sub(s.best[game.Min].Bound, s.best[game.Max].Bound)
	if gap.Sign() == 0 || s.Gap != nil && gap.Cmp(s.Gap) <= 0 {
		return errNarrowEnough
	}
	return nil
}

// announce passes new bounds on, unless they end the solve.
func (s *solver) announce() error {
	if err := s.checkGap(); err != nil {
		return err
	}
	if s.unannounced && s.Improved != nil {
		s.Improved(s.result())
	}
	s.unannounced = false
	return nil
}
