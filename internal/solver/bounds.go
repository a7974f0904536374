package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"time"

	"tmecor/game"
	"tmecor/internal/solver/restricted"
	"tmecor/seqform"
	"tmecor/tbdag"
	"tmecor/verify"
)

const (
	// Drafts are proved after firstCheckpoint, and then whenever the work has grown by
	// half, or by longestInterval. That is a third of a minute, to allow for slow machines.
	firstCheckpoint = 2 * second
	longestInterval = 20 * second
	// Each bound may take one part in checkpointParts of the work since the last.
	checkpointParts = 4
	// grace is how long a stopped solve may go on proving.
	grace = 700 * time.Millisecond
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
	// loose holds the inquiry behind each best guarantee, if more work may tighten it.
	loose          [2]*inquiry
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

// offer keeps a guarantee if it is the side's best so far, and reports whether it is.
func (b *bounds) offer(side game.Side, g *Guarantee) bool {
	better := 1
	if side == game.Min {
		better = -1
	}
	if b.best[side] != nil && g.Bound.Cmp(b.best[side].Bound) != better {
		return false
	}
	b.best[side], b.loose[side], b.unannounced = g, nil, true
	return true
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

// checkpointDue returns the work that each bound may take now, or 0 if it is too soon.
func (s *solver) checkpointDue() work {
	since, interval := s.spent-s.lastCheckpoint, max(firstCheckpoint, s.lastCheckpoint/2)
	if s.Eager {
		interval = s.lastCheckpoint / 4
	}
	switch {
	case s.seemsNarrowEnough(since):
		// Proving is then all that is left to do.
		return min(s.spent, longestInterval/2) + 1
	case since < min(interval, longestInterval):
		return 0
	default:
		return since/checkpointParts + 1
	}
}

// checkpointDuring is checkpoint in the midst of an inquiry about a strategy. It
// leaves that one's search alone.
func (s *solver) checkpointDuring(ctx context.Context, q *inquiry, strategy Strategy) error {
	budget, side := s.checkpointDue(), q.side.Opponent()
	if budget == 0 {
		return nil
	}
	var err error
	if s.loose[side] != q {
		err = s.relax(ctx, q, strategy, budget)
	}
	err = cmp.Or(err, s.tighten(ctx, side, budget))
	s.lastCheckpoint = s.spent
	return cmp.Or(s.announce(), err)
}

// checkpoint proves the drafts if it is time to, or if they seem to be close enough.
func (s *solver) checkpoint(ctx context.Context) error {
	budget := s.checkpointDue()
	if budget == 0 {
		return nil
	}
	stage := s.stage
	s.enter(StageProof)
	for side := range game.Side(len(s.teams)) {
		if err := s.proveDrafts(ctx, side, budget); err != nil {
			return err
		}
	}
	s.lastCheckpoint = s.spent
	s.enter(stage)
	return s.announce()
}

func (s *solver) seemsNarrowEnough(since work) bool {
	if s.Gap == nil || since < s.lastCheckpoint/8 {
		return false
	}
	conceded := s.conceded
	for side, d := range s.drafts {
		if d != nil {
			conceded[side] = d.found
		}
	}
	gap := conceded[game.Max] + conceded[game.Min]
	return !math.IsInf(gap, 0) && s.payoff(gap).Cmp(s.Gap) <= 0
}

// proveDrafts bounds what a side's new strategies concede, with about the given
// work for each.
func (s *solver) proveDrafts(ctx context.Context, side game.Side, budget work) error {
	before := s.loose[side]
	if d := s.drafts[side]; d != nil {
		flow, err := d.Round(d.Flows)
		if err != nil {
			return err
		}
		s.drafts[side] = nil
		if _, err := s.challenge(ctx, side, flow, budget); err != nil {
			return err
		}
	}
	if start := s.unsearched[side]; start != nil && s.teams[side.Opponent()].finished {
		s.unsearched[side] = nil
		_, err := s.challenge(ctx, side, start, budget)
		return err
	}
	// A relaxation may well bound symmetric play best.
	if !s.fellBack[side] && (s.best[side] == nil || s.best[side].Proof != nil && ctx.Err() == nil) {
		s.fellBack[side] = true
		strategy, err := fallback(s.form.Trees[side])
		if err == nil {
			_, err = s.challenge(ctx, side, strategy, budget)
		}
		return err
	}
	if s.loose[side] == before {
		return s.tighten(ctx, side, budget)
	}
	return nil
}

// tighten goes on with the relaxation behind a side's best guarantee, if there is one.
func (s *solver) tighten(ctx context.Context, side game.Side, budget work) error {
	q := s.loose[side]
	if q == nil || ctx.Err() != nil {
		return nil
	}
	err := q.relaxFor(ctx, forBestBound, budget)
	s.offer(side, q.guarantee(s.best[side].Strategy))
	s.loose[side] = q
	return err
}

// challenge proves some bound for a strategy, even if ctx ends, and reports whether
// that is the best response's.
func (s *solver) challenge(ctx context.Context, side game.Side, strategy Strategy, budget work) (settled bool, err error) {
	opponent := s.teams[side.Opponent()]
	q := opponent.inquire(strategy.Weights())
	likely := opponent.recalls || opponent.finished || opponent.searchCost == 0
	if likely || s.Gap != nil && budget >= opponent.searchCost {
		err = q.searchFor(ctx, max(2*opponent.searchCost, budget))
	}
	if q.settled() {
		s.offer(side, q.guarantee(strategy))
		return true, nil
	}
	return false, cmp.Or(err, s.relax(ctx, q, strategy, budget))
}

// relax bounds an inquiry about a strategy without the search, even if ctx ends.
func (s *solver) relax(ctx context.Context, q *inquiry, strategy Strategy, budget work) (err error) {
	if q.assumeClairvoyance(); ctx.Err() == nil {
		err = q.relaxFor(ctx, forNewBounds, budget)
	}
	if side := q.side.Opponent(); s.offer(side, q.guarantee(strategy)) {
		s.loose[side] = q
		q.oracles[forNewBounds], q.oracles[forBestBound] = q.oracles[forBestBound], q.oracles[forNewBounds]
	}
	return err
}

// salvage proves what it can in a moment, once a solve has been stopped.
func (s *solver) salvage(ctx context.Context, cause error) {
	s.enter(StageProof)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	if errors.Is(cause, tbdag.ErrTooLarge) {
		cancel()
	}
	// The bound that is quick to prove goes first.
	first := game.Max
	if s.teams[game.Max].recalls {
		first = game.Min
	}
	for _, side := range []game.Side{first, first.Opponent()} {
		if s.best[side] == nil || ctx.Err() == nil {
			_ = s.proveDrafts(ctx, side, work(grace/2)) // The bounds so far stand whatever went wrong.
		}
	}
}
