package solver

import (
	"context"
	"errors"
	"math"

	"tmecor/game"
	"tmecor/internal/solver/belief"
	"tmecor/internal/solver/oracle"
	"tmecor/internal/solver/restricted"
	"tmecor/seqform"
)

// team is one side's partial DAG, with the means of finding its better responses.
type team struct {
	*solver
	side    game.Side
	tree    *seqform.Tree
	partial *belief.Partial
	edges   int
	// utility holds the gain of each sequence, as local search last saw it.
	utility []float64
	// givenPlans holds some plans of the side's start.
	givenPlans [][]seqform.Sequence
	// searches and relaxes say which provers the team may use. If it forgets
	// nothing, a search takes linear time and is all that it needs.
	searches, relaxes, recalls bool

	// credit is the work that the search may do. It grows by searchShare of all other
	// work, of which credited has been counted.
	credit, credited work
	searchShare      float64
	// searchCost is about what a search takes, or twice what an unfinished one had.
	searchCost work
	// finished says that searches have been finishing.
	finished bool

	// planner is the oracle for plans and proofs, once one has been needed.
	planner *oracle.Oracle
}

const (
	// A search that takes less than cheapSearch local searches is not worth replacing.
	cheapSearch = 4
	// The search may do between these multiples of all other work. It gets more when
	// local search misses over missedShare of what there was to gain.
	leastSearchShare, mostSearchShare, missedShare = 0.25, 2, 0.2
	// The memo may take memoShare of the memory, since it is briefly a quarter larger
	// while it forgets. Each oracle may take oracleShare.
	memoShare, oracleShare = 0.4, 0.125
)

func newTeam(s *solver, side game.Side) *team {
	tree := s.form.Trees[side]
	t := &team{solver: s, side: side, tree: tree, recalls: tree.PerfectRecall(), credit: headStart, searchShare: 1}
	t.searches = t.recalls || s.Provers[side] != ByRelaxation
	t.relaxes = !t.recalls && s.Provers[side] != BySearch
	maxBytes := t.share(memoShare)
	if t.recalls {
		maxBytes = math.MaxInt64
	}
	t.partial = belief.NewPartial(belief.NewSearch(belief.NewOutline(tree), s.pool, maxBytes))
	return t
}

// share returns a part of the memory, halved if both teams need theirs.
func (t *team) share(part float64) int64 {
	if !t.form.Trees[t.side.Opponent()].PerfectRecall() {
		part /= 2
	}
	return int64(part * float64(t.MaxBytes))
}

func (t *team) newOracle() *oracle.Oracle {
	o := oracle.New(t.tree, t.HiGHS)
	o.MaxBytes, o.MIPOnly = max(t.share(oracleShare), 1), t.MIPOnly
	return o
}

func (t *team) oracle() *oracle.Oracle {
	if t.planner == nil {
		t.planner = t.newOracle()
		t.planner.Pool = t.pool
	}
	return t.planner
}

func (t *team) close() {
	if t.planner != nil {
		t.planner.Close()
	}
}

func (t *team) highsFailure() error {
	if t.planner != nil {
		return t.planner.HiGHSFailure()
	}
	return nil
}

// response is how a team fares against one strategy, in scaled utility.
type response struct {
	// kept is the most that its partial DAG earned, and found the most that it has
	// been seen to earn. No plan earns more than limit.
	kept, found, limit float64
	// complete says that found is a best response's.
	complete bool
	// added counts the new actions, and work is what it all took.
	added int
	work  work
}

// situation is what a team responds to.
type situation struct {
	// own and opposing are the latest plays. The zero values stand for uniform play.
	own, opposing restricted.Play
	// tremble is the share of the opponent's past that the team expects.
	tremble float64
	focus   belief.Focus
	// insist asks for a search if local search finds nothing.
	insist bool
}

// respond extends the partial DAG with better play. It searches if that is due, or is
// insisted on. It changes nothing but the team, so the caller must count its work.
func (t *team) respond(ctx context.Context, at situation) (r response, err error) {
	defer func() { t.edges = t.partial.Snapshot().Size() }()
	focus, visited := at.focus, t.tree.NumSequences()
	if opponent := t.side.Opponent(); at.opposing.Polytope == nil {
		t.partial.SetUtilities(t.guide.Utilities(t.side, t.form.Trees[opponent].Uniform()))
	} else {
		focus.Snapshot, focus.Flows = at.own.Snapshot, at.own.BeliefFlows()
		at.opposing.Inflict(t.partial.Search, t.guide.Payoffs[opponent])
		visited = t.partial.Forecast(at.tremble)
	}
	r.kept, r.limit = t.partial.Evaluate(), t.partial.FirstBound()
	r.found = r.kept
	// Each round passes a few times over the tree, and over the partial DAG.
	r.work += work(20*visited + 50*t.edges)

	budget := t.searchBudget(t.spent + r.work)
	if budget > 0 && (t.recalls || t.searchCost < cheapSearch*t.localCost()) {
		if err := t.search(ctx, budget, focus, &r); err != nil || r.complete {
			return r, err
		}
		budget = 0
		t.partial.Evaluate()
	}
	plans, err := t.searchLocally(ctx, focus.Tolerance, &r)
	if err != nil {
		return r, err
	}
	if at.insist && len(plans) == 0 && t.searchPays() {
		budget = max(budget, 8*t.searchCost)
	}
	if budget > 0 {
		local := r.found
		if err := t.search(ctx, budget, focus, &r); err != nil {
			return r, err
		}
		t.reviseShare(r.complete && r.found-local > focus.Tolerance+missedShare*(r.found-r.kept))
	}
	if !r.complete {
		for _, plan := range plans {
			r.added += t.partial.KeepPlans(plan)
		}
	}
	return r, nil
}

// reviseShare gives the search more of the work if it has done clearly better than
// local search, and otherwise less.
func (t *team) reviseShare(better bool) {
	if better {
		t.searchShare = min(2*t.searchShare, mostSearchShare)
	} else {
		t.searchShare = max(t.searchShare/2, leastSearchShare)
	}
}

// favourSearch is lendToSearch, and gives the search its full share again.
func (t *team) favourSearch(affordable work) {
	t.searchShare = max(t.searchShare, 1)
	t.lendToSearch(affordable)
}

// lendToSearch lets the next response search, if that takes less than the given work.
func (t *team) lendToSearch(affordable work) bool {
	if t.searchCost < affordable {
		t.credit = max(t.credit, t.searchCost)
	}
	return t.searchCost < affordable
}

// searchPays reports whether searches finish, and find what local search does not.
func (t *team) searchPays() bool { return t.finished && t.searchShare >= 1 }

// localCost is about what a call of local search takes.
func (t *team) localCost() work { return 500 * work(t.tree.NumSequences()) }

// searchBudget returns the work that a search may do now, which is 0 while it
// saves up for one that might finish.
func (t *team) searchBudget(spent work) work {
	if t.recalls {
		return endless
	}
	t.credit += work(t.searchShare * float64(spent-t.credited))
	t.credited = spent
	if !t.searches || t.credit < t.searchCost {
		return 0
	}
	if t.finished {
		return max(t.credit, 3*t.searchCost)
	}
	return t.credit
}

func (t *team) search(ctx context.Context, budget work, focus belief.Focus, r *response) error {
	best, err := t.partial.Respond(ctx, budget.inSearchUnits(), focus)
	complete := err == nil
	r.work += t.lastSearchWork()
	if err = t.account(err); err != nil || !t.searches {
		return err
	}
	if complete {
		r.found, r.limit, r.complete = best, best, true
	}
	added, err := t.partial.KeepBest(ctx)
	r.added += added
	return asTooLarge(err)
}

func (t *team) lastSearchWork() work { return work(t.partial.Work()) * searchUnit }

// account records how a search ended. It is no error that it did not finish.
func (t *team) account(err error) error {
	cost := t.lastSearchWork()
	t.credited, t.credit = t.credited+cost, t.credit-cost
	t.searchCost, t.finished = max(cost, t.searchCost-t.searchCost/4), t.finished || err == nil
	switch {
	case errors.Is(err, belief.ErrOverBudget):
		// Costs vary, so it says little that a short search was cut off.
		t.searchCost, t.finished = max(t.searchCost, 2*cost), t.finished && cost < 4*headStart
	case errors.Is(err, belief.ErrMemoFull):
		t.searches, t.finished = false, false
	default:
		return err
	}
	return nil
}

// searchLocally returns some plans that do better than the partial DAG.
func (t *team) searchLocally(ctx context.Context, tolerance float64, r *response) ([]oracle.Plan, error) {
	o := t.oracle()
	if !math.IsInf(r.kept, -1) {
		o.Suggest(t.partial.BestKeptPlan())
	}
	t.utility = t.partial.Utilities(t.utility)
	plans, err := o.Improve(ctx, t.utility, r.kept+tolerance)
	if r.work += t.localCost(); len(plans) > 0 {
		r.found = max(r.found, plans[0].Utility(t.utility))
	}
	return plans, err
}
