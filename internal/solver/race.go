package solver

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"tmecor/internal/memory"
)

// headStart is work that the search may always do. It settles small games at once,
// and is hardly noticed where it fails.
const headStart = 50 * millisecond

// longestTurn keeps a round of turns short enough for a long solve to report twice a minute.
const longestTurn = 2 * second

// blindSearch is what an exact search may take beyond floating point's sight before it has a rival.
const blindSearch = 10 * second

// firstTurn is some dozens of passes over the team's tree.
func (t *team) firstTurn() work { return millisecond + 1000*work(t.tree.NumSequences()) }

// stuck returns an error if no prover is left.
func (t *team) stuck() error {
	if t.searches || t.relaxes {
		return nil
	}
	return tooLarge("the game is too large for a proof of the %s team's best response within %s", t.side, memory.Format(t.MaxBytes))
}

// refute lets the provers take turns, until one shows that the team cannot gain
// more than it does, or finds a plan that does. It calls between after each turn.
func (q *inquiry) refute(ctx context.Context, gain *big.Rat, between func() error) error {
	q.gain = gain
	open := func() bool { return !q.settled() && q.gain.Cmp(gain) == 0 }
	// A search that has been earning its share gets the time that it needs first.
	if q.Whole || q.searchPays() || q.finished && (q.blind || q.searchCost < q.spent/4) {
		budget := max(8*q.searchCost, headStart)
		// What floating point cannot see slows the search, but the relaxation far more.
		if q.blind {
			budget = max(budget, blindSearch)
		}
		if err := q.searchFor(ctx, budget); err != nil {
			return err
		}
	}
	for turn := max(q.firstTurn(), q.spent/8); open(); turn *= 2 {
		turn = min(turn, longestTurn)
		if q.climbFor(ctx, turn/8); !open() {
			break
		}
		// Where local search has kept up with the search, the relaxation tends to be tight.
		if err := q.branchFor(ctx, work(float64(turn)/min(q.searchShare, 1))*2); err != nil || !open() {
			return err
		}
		if err := q.searchFor(ctx, turn); err != nil || !open() {
			return err
		}
		if err := cmp.Or(between(), q.stuck(), context.Cause(ctx)); err != nil {
			return err
		}
	}
	return nil
}

// narrow closes in on best responses from both sides, until they are settled or
// narrowed returns an error. That is called whenever there is news, and by then each
// inquiry has both a plan and a limit.
func narrow(ctx context.Context, narrowed func() error, inquiries ...*inquiry) error {
	const mostDoublings = 12
	for round := 0; len(inquiries) > 0; round = min(round+1, mostDoublings) {
		var failure error
		for _, q := range inquiries {
			failure = cmp.Or(failure, q.advance(ctx, min(q.firstTurn()<<round, longestTurn)))
		}
		if err := cmp.Or(narrowed(), failure); err != nil {
			return err
		}
		inquiries = slices.DeleteFunc(inquiries, (*inquiry).settled)
	}
	return nil
}

// advance gives each prover a turn. The search's is longest at first, since it is
// parallel and usually wins.
func (q *inquiry) advance(ctx context.Context, turn work) error {
	q.enter(StageProof)
	budget := 4 * turn
	if q.searchCost == 0 {
		budget += headStart
	} else if q.branching() {
		budget = turn
	}
	err := q.searchFor(ctx, budget)
	if !q.settled() {
		err = cmp.Or(err, q.approach(ctx, turn))
	}
	if q.settled() {
		return nil
	}
	return cmp.Or(err, q.stuck())
}

// branching reports whether the relaxation's proof is past its first case. It is then
// the likeliest to finish, as on formulas and graphs.
func (q *inquiry) branching() bool {
	return q.planner != nil && q.planner.Cases() > 0
}

// approach gives the oracle its turn. Even if ctx has ended, it leaves both a plan and a limit.
func (q *inquiry) approach(ctx context.Context, turn work) error {
	if q.limit == nil {
		q.assumeClairvoyance()
	}
	err := context.Cause(ctx)
	if err == nil {
		err = q.relaxWith(ctx, q.oracle(), turn)
		q.spent += turn
	}
	q.climbFor(ctx, turn/2)
	if err == nil && !q.settled() {
		err = q.branchFor(ctx, turn/2)
	}
	if err == nil && !q.settled() && q.branching() {
		err = q.branchFor(ctx, 6*turn)
	}
	return err
}
