package solver

import (
	"math"

	"tmecor/internal/solver/oracle"
)

// work is counted in about nanoseconds of one core.
type work int64

const (
	millisecond work = 1e6
	second           = 1000 * millisecond
	// searchUnit is what a unit of the belief search's work takes: 4 to 6 on poker and dice.
	searchUnit work = 4
	// epochEntryWork is what an epoch of CFR takes for each payoff, beside its steps: 20 to 40 on a dense matrix.
	epochEntryWork work = 30
	// endless is more work than any solve does, and can still be doubled.
	endless work = math.MaxInt64 / 4
)

func (w work) inSearchUnits() int64 { return int64(w / searchUnit) }

func (w work) inEffort() oracle.Effort { return oracle.Effort(max(w/millisecond, 1)) }

// The estimates below are within a factor of 3 on poker and dice, from 500 to
// 14,000 rows.

// coldWork estimates what solving a program from scratch takes.
func coldWork(rows, entries int) work {
	return work(60 * float64(entries+10*rows) * math.Sqrt(float64(rows)))
}

// liftWork estimates what it takes to reach an exact optimum from a basis that is not quite one.
func liftWork(rows, entries int) work { return 4 * coldWork(rows, entries) }

// writingWork estimates what writing a program out and loading it takes.
func writingWork(entries int) work { return work(1000 * entries) }

// pivotWork estimates what one simplex iteration takes.
func pivotWork(rows, entries int) work { return work(40*rows + 4*entries) }
