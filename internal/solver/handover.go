package solver

import (
	"context"
	"math"
	"slices"

	"tmecor/game"
)

const (
	// CFR hands over at firstSeedGap, as a share of uniform play's gap, if not before.
	firstSeedGap = 1e-5
	// reseedFactor tightens the gap when the last proves too coarse, as it does where
	// a few huge penalties dwarf the real stakes.
	reseedFactor = 1e-2
	// lastSeedGap is about as far as CFR can get.
	lastSeedGap = 1e-9
	// seedSteps end a run that does not get there.
	seedSteps = 100_000
	// An action enters the first program if its flow is over the relative gap, or over sureFlow.
	sureFlow = 1e-3
	// Where Newton's method is in reach, CFR may take newtonPatience times what the programs would.
	// From 4 up, that halves the largest Leduc solves, and leaves Kuhn and dice as they were.
	newtonPatience = 8
	// A search may take trialShare of what the programs would, to bring it in reach.
	trialShare = 0.5
	// cheapRows is a program too small for its growth to matter.
	cheapRows = 1500
	// The relaxation is loaded early if anticipation times the work so far would pay for that, and may
	// run ahead by as much. At 3 that took in four-player Kuhn poker, which the search proves sooner.
	anticipation = 2
)

// seed runs CFR on to the given gap, or for as long as that pays, or until Newton's method
// takes over. Unless that proves the value, it starts the programs afresh with the actions
// that are played.
func (c *contest) seed(ctx context.Context, gap float64) (err error) {
	if c.seeder == nil {
		if c.seeder, err = newSeeder(ctx, c.solver); err != nil {
			return err
		}
	} else {
		for side, t := range c.teams {
			t.partial.Restore(c.seeder.plays[side].Snapshot)
		}
	}
	s, began := c.seeder, c.spent
	c.seeds++
	for lastStep, done := s.cfr.Steps+seedSteps, false; !done; {
		if err := s.epoch(ctx, math.MaxInt); err != nil {
			return err
		}
		if err := c.checkpoint(ctx); err != nil || c.takeWhole(ctx) {
			return err
		}
		if s.complete && c.polishable() {
			if done, err = c.polish(ctx); err != nil {
				return err
			}
			if done {
				break
			}
		}
		done = c.handsOver(gap, c.spent-began) || s.cfr.Steps > lastStep
	}
	c.seedGap = max(s.relativeGap(), lastSeedGap)
	c.firstRows, c.basis, c.regions = 0, nil, &[2]trustRegion{}
	for side, t := range c.teams {
		c.regions[side] = keepSupport(t.partial, s.plays[side], min(c.seedGap, sureFlow), min(radiusPerRoot*math.Sqrt(c.seedGap), firstRadius))
		t.anticipateProof(ctx)
	}
	return nil
}

// anticipateProof starts the relaxation on CFR's play if the search looks unlikely to give the
// proof. The simplex method's rounds leave a core free for it.
func (t *team) anticipateProof(ctx context.Context) {
	if t.relaxes && (!t.searches || !t.finished && t.searchShare < 1) {
		t.utility = t.partial.Utilities(t.utility)
		t.oracle().Anticipate(ctx, t.utility, (anticipation * t.spent).inEffort())
	}
}

// handsOver reports whether CFR, having done so much work towards a gap, should give way to the programs.
func (c *contest) handsOver(gap float64, done work) bool {
	// Local search's gap is too low, so it counts only where the search has nothing to add.
	if !c.seeder.complete && !slices.ContainsFunc(c.teams[:], func(t *team) bool { return !t.searchPays() }) {
		return false
	}
	if c.seeder.relativeGap() <= gap {
		return true
	}
	programs := float64(c.seeds) * c.seeder.programWork()
	if float64(done) <= programs {
		return false
	}
	if c.polished || float64(done) > newtonPatience*programs {
		return true
	}
	// Newton's method needs searches that finish, so those are worth another try.
	for _, t := range c.teams {
		if !t.finished && !(t.searches && t.lendToSearch(work(trialShare*programs))) {
			return true
		}
	}
	return false
}

// programWork estimates what the programs would take from here. Halving the gap costs
// CFR about what it saves them when the two are equal, so that is where it hands over.
func (c *seeder) programWork() float64 {
	// Pivoting grows with both sides' supports and the root of the gap, as fitted on Leduc
	// and dice with 2,000 to 10,000 rows. Far from an equilibrium, the rounds are also many.
	const pivoting, roundsPerGap = 14_000, 1000
	gap := c.relativeGap()
	var used [2]int
	for side, play := range c.plays {
		for _, flow := range play.Flows {
			if flow > min(gap, sureFlow) {
				used[side]++
			}
		}
	}
	rows := used[game.Max] + used[game.Min]
	cold := coldWork(rows, c.cfr.Entries+entriesPerAction*rows)
	pivots := pivoting * float64(rows) * float64(slices.Min(used[:])) * math.Sqrt(gap)
	return float64(cold) + pivots + roundsPerGap*gap*float64(cold+c.responseWork())
}

// outgrown reports whether a program has grown so far past the first that CFR's
// support must have been wrong, and more CFR could do better. It cannot once
// floating point has seen no fault.
func (c *contest) outgrown(rows int) bool {
	if c.firstRows == 0 {
		c.firstRows = rows
	}
	return !c.Whole && c.seeder != nil && rows > 2*c.firstRows+cheapRows && c.seedGap > lastSeedGap
}
