package oracle

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"tmecor/internal/memory"
	"tmecor/lp/exact"
	"tmecor/lp/highs"
	"tmecor/seqform"
)

// simplexBulk is how many times more memory a relaxation takes in the simplex method
// and the exact lift than in message passing.
const simplexBulk = 5

// Building a relaxation and loading it cannot pause, so they wait until the effort
// offered pays for them. A decision point brings at least a few entries.
const loadedEntriesPerEffort, leastEntriesPerPoint = 100, 6

var simplexOptions = highs.Options{"solver": "simplex", "primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-10}

// prover keeps a program inside HiGHS, so that each call of Prove starts from the last one's basis.
type prover struct {
	library *highs.Library
	failure error
	// offered adds up the effort of all calls.
	offered float64

	*program
	// session is nil if HiGHS is absent, or has failed during this call.
	session *highs.Session
	// paidPivots have gone to the session's run, if that is paused, and are otherwise 0.
	paidPivots int
	// anticipating says that the session's run is for a guess at the utility, and the true one's comes next.
	anticipating bool
	// basis is the latest optimal one.
	basis exact.Basis
}

// support marks the sequences on which some utility depends.
func (t *team) support(utility []big.Int) []bool {
	return t.withPrefixes(func(s seqform.Sequence) bool { return utility[s].Sign() != 0 })
}

// coveringRelaxation returns a relaxation for the simplex method, with all the
// wanted sequences. It takes half of the memory, and leaves half for a proof.
// It returns [ErrUnfinished] if the effort does not pay for loading it.
func coveringRelaxation(ctx context.Context, t *team, wanted []bool, maxBytes int64, effort float64) (*relaxation, error) {
	within := t.wholeScope(wanted)
	entries := effort * loadedEntriesPerEffort
	if entries < float64(leastEntriesPerPoint*len(within.points)) {
		return nil, ErrUnfinished
	}
	within.productBytes = int64(min(entries*2*bytesPerEntry, float64(maxBytes)))
	switch r, err := newRelaxation(ctx, t, within, maxBytes/2/simplexBulk); {
	case err != nil:
		return nil, err
	case !r.covers(wanted):
		return nil, fmt.Errorf("%w: the team's sequences do not fit in %s", ErrTooLarge, memory.Format(maxBytes))
	case r.wantsProducts:
		return nil, ErrUnfinished
	default:
		return r, nil
	}
}

// aim sets the objective. It keeps the program if that covers the utility.
func (p *prover) aim(ctx context.Context, t *team, utility []big.Int, denominator *big.Int, maxBytes int64) error {
	if wanted := t.support(utility); p.program == nil || !p.covers(wanted) {
		p.close()
		r, err := coveringRelaxation(ctx, t, wanted, maxBytes, p.offered)
		if err != nil {
			return err
		}
		p.program, p.basis = newProgram(r), exact.Basis{}
	}
	if p.paidPivots > 0 && !p.anticipating {
		if p.hasUtility(utility, denominator) {
			return nil
		}
		p.closeSession()
	}
	p.setUtility(utility, denominator)
	if p.session != nil {
		p.check(p.session.SetCosts(p.model.Cost))
	} else if p.library != nil {
		p.check(p.openSession())
	}
	return nil
}

func (p *prover) openSession() (err error) {
	if p.session, err = p.library.Open(p.model, simplexOptions); err != nil || p.basis.Cols == nil {
		return err
	}
	return p.session.SetBasis(p.basis.Cols, p.basis.Rows)
}

// check notes a failure of HiGHS, and goes on without it.
func (p *prover) check(err error) {
	if err != nil {
		p.failure = cmp.Or(p.failure, err)
		p.closeSession()
	}
}

func (p *prover) closeSession() {
	if p.session != nil {
		p.session.Close()
		p.session, p.paidPivots, p.anticipating = nil, 0, false
	}
}

func (p *prover) close() {
	p.closeSession()
	p.program = nil
}

// solveInFloats gives HiGHS some more pivots, and returns its optimum. It returns nil if that
// has failed or is paused.
func (p *prover) solveInFloats(ctx context.Context, pivots, ahead int) *highs.Result {
	if p.session == nil {
		return nil
	}
	result, err := p.session.RunUpTo(ctx, p.paidPivots+pivots, ahead)
	switch {
	case ctx.Err() != nil:
		p.closeSession()
		return nil
	case result == nil && err == nil:
		p.paidPivots += max(pivots, 1)
		return nil
	}
	result, err = requireOptimum(result, err)
	if p.check(err); p.anticipating {
		p.anticipating, p.paidPivots = false, 0
		return p.solveInFloats(ctx, pivots, ahead)
	}
	return result
}
