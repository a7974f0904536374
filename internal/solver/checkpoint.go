package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"tmecor/game"
	"tmecor/tbdag"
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

// checkpoint proves the drafts if it is time to, or if they seem to be close enough.
func (s *solver) checkpoint(ctx context.Context) error {
	return s.atCheckpoint(func(budget work) error {
		defer s.enter(s.stage)
		s.enter(StageProof)
		for side := range game.Side(len(s.teams)) {
			if err := s.proveDrafts(ctx, side, budget); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkpointDuring is checkpoint in the midst of an inquiry about a strategy. It
// leaves that one's search alone.
func (s *solver) checkpointDuring(ctx context.Context, q *inquiry, strategy Strategy) error {
	return s.atCheckpoint(func(budget work) error {
		s.leaveToRelaxer(q, strategy)
		s.startRelaxer(ctx, q.side.Opponent(), budget)
		return nil
	})
}

// atCheckpoint announces the relaxers' bounds when they are due, and calls prove when
// that is, with the work that each bound may take.
func (s *solver) atCheckpoint(prove func(budget work) error) error {
	since, interval := s.spent-s.lastCheckpoint, max(firstCheckpoint, s.lastCheckpoint/2)
	if s.Eager {
		interval = s.lastCheckpoint / 4
	}
	budget, urgent := since/checkpointParts+1, s.seemsNarrowEnough(since)
	if !urgent && since < min(interval, longestInterval) {
		err := s.collect(s.spent)
		return cmp.Or(s.announce(), err)
	}
	if err := cmp.Or(s.collect(endless), s.checkGap()); err != nil {
		return err
	}
	if urgent {
		// Proving is then all that is left to do.
		budget = min(s.spent, longestInterval/2) + 1
	}
	err := prove(budget)
	if urgent {
		err = cmp.Or(err, s.collect(endless))
	}
	s.lastCheckpoint = s.spent
	return cmp.Or(s.announce(), err)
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
// work for each. Its relaxer must be at rest, and may have more to say.
func (s *solver) proveDrafts(ctx context.Context, side game.Side, budget work) error {
	defer s.startRelaxer(ctx, side, budget)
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
	return nil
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
	s.leaveToRelaxer(q, strategy)
	return false, err
}

// leaveToRelaxer bounds an inquiry about a strategy in linear time for now.
func (s *solver) leaveToRelaxer(q *inquiry, strategy Strategy) {
	side := q.side.Opponent()
	q.assumeClairvoyance()
	s.offer(side, q.guarantee(strategy))
	s.relaxers[side].add(q, strategy)
}

func (s *solver) startRelaxer(ctx context.Context, side game.Side, budget work) {
	if best, opponent := s.best[side], s.teams[side.Opponent()]; best != nil {
		s.relaxers[side].start(ctx, opponent, opponent.value(best.Bound), budget)
	}
}

// collect waits for the relaxers that are due by the given work, and takes their bounds.
func (s *solver) collect(by work) (failure error) {
	for side := range game.Side(len(s.relaxers)) {
		if r := &s.relaxers[side]; r.due <= by {
			s.spent = max(s.spent, r.due)
			g, err := r.collect()
			if failure = cmp.Or(failure, err); g != nil {
				s.offer(side, g)
			}
		}
	}
	return failure
}

// salvage proves what it can in a moment, once a solve has been stopped. The bounds so
// far stand whatever goes wrong.
func (s *solver) salvage(ctx context.Context, cause error) {
	s.enter(StageProof)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	if errors.Is(cause, tbdag.ErrTooLarge) {
		cancel()
	}
	for side := range s.relaxers {
		s.relaxers[side].stop()
	}
	_ = s.collect(endless)
	// The bound that is quick to prove goes first.
	first := game.Max
	if s.teams[game.Max].recalls {
		first = game.Min
	}
	for _, side := range []game.Side{first, first.Opponent()} {
		if s.best[side] == nil || ctx.Err() == nil {
			_ = s.proveDrafts(ctx, side, work(grace/2))
		}
	}
	_ = s.collect(endless)
}
