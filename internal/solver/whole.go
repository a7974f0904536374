package solver

import (
	"context"
	"sort"

	"tmecor/game"
	"tmecor/internal/memory"
)

// entriesPerAction is about what each action of a DAG adds to a program.
const entriesPerAction = 4

// blindActions is as large a DAG as exact pivots alone get through at once.
const blindActions = 100

// quickProgram takes no longer than starting CFR would.
const quickProgram = 10 * millisecond

// buildWhole extends both partial DAGs to the whole, if their program may fit in memory.
func (c *contest) buildWhole(ctx context.Context) error {
	c.enter(StageDAG)
	for _, t := range c.teams {
		if most := int(c.MaxBytes / (entriesPerAction * bytesPerEntry)); !t.partial.KeepAll(ctx, most) {
			return tooLarge("the %s team's belief DAG is too large for the full method: it has over %d actions, and their program would not fit in %s",
				t.side, most, memory.Format(c.MaxBytes))
		}
	}
	return nil
}

// takeWhole turns to the whole DAGs if their program looks cheaper than the work
// done so far, which at worst doubles that. It reports whether the solve is on them.
func (c *contest) takeWhole(ctx context.Context) bool {
	allowed := c.spent + quickProgram
	if c.Whole || c.exactOnly || allowed < 2*c.wholeTried || c.Provers != [2]Prover{} {
		return c.Whole
	}
	c.wholeTried = allowed
	payoffs := c.form.Payoffs[game.Max].NumEntries()
	fitting := int(c.MaxBytes/bytesPerEntry) - payoffs
	actions := sort.Search(max(fitting/(2*entriesPerAction), 0), func(actions int) bool {
		return coldWork(actions, payoffs+entriesPerAction*actions) > allowed
	})
	// The estimate is of floating point. Where that is blind, exact pivots do the work.
	if c.blind {
		actions = min(actions, blindActions)
	}
	maxSide, minSide := c.teams[game.Max].partial, c.teams[game.Min].partial
	before := maxSide.Snapshot()
	if !maxSide.KeepAll(ctx, actions) {
		return false
	}
	if !minSide.KeepAll(ctx, actions) {
		maxSide.Restore(before)
		return false
	}
	c.Whole, c.regions, c.basis = true, nil, nil
	return true
}
