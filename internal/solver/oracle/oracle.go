package oracle

import (
	"context"
	"errors"
	"math"
	"math/big"

	"tmecor/internal/memory"
	"tmecor/internal/parallel"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/verify"
)

// ErrTooLarge is wrapped by the error for a proof that would not fit in memory.
var ErrTooLarge = errors.New("too large for the oracle")

// ErrUnfinished says that Prove has spent its effort.
var ErrUnfinished = errors.New("the proof is unfinished")

// Effort is an amount of work, counted so that results do not depend on timing.
// One unit takes about a millisecond.
type Effort int64

// Unlimited is more effort than any call can spend.
const Unlimited Effort = math.MaxInt64

// Plan lists the sequences that a pure team plan plays, in increasing order,
// the empty one included.
type Plan []seqform.Sequence

// Utility returns the sum of the utilities of the plan's sequences.
func (p Plan) Utility(utility []float64) (total float64) {
	for _, s := range p {
		total += utility[s]
	}
	return total
}

// Oracle finds one team's best responses. Its results depend only on the calls
// made to it. It is for one goroutine at a time, and must be closed.
type Oracle struct {
	// MaxBytes is the memory that Bound may use, and likewise Prove, each with the
	// proof that it returns. Set it before the first call; 0 means the default limit.
	MaxBytes int64
	// MIPOnly makes Improve solve one integer program with HiGHS instead,
	// as column generation does in the literature. It is a baseline to measure against.
	MIPOnly bool
	// Pool, unless nil, lends its cores to local search.
	Pool *parallel.Pool

	*team
	// climbers has one for each core that has climbed. Climber is the first.
	climber  *climber
	climbers []*climber
	found    []foundPlan

	fitter fitter
	prover prover
	// unfinished is the search that last ran out of effort.
	unfinished *search
}

// New returns an oracle for a team. With a nil library it uses only the built-in solver.
func New(tree *seqform.Tree, library *highs.Library) *Oracle {
	t := newTeam(tree)
	c := newClimber(t)
	return &Oracle{team: t, climber: c, climbers: []*climber{c}, prover: prover{library: library}}
}

// Close frees the relaxations, and what HiGHS holds. A later call builds them again.
func (o *Oracle) Close() {
	o.endSearch()
	o.prover.close()
	o.fitter = fitter{}
}

func (o *Oracle) endSearch() {
	if o.unfinished != nil {
		o.unfinished.lookahead.stop()
		o.unfinished = nil
	}
}

// HiGHSFailure returns the first error with which HiGHS failed, if it has. The
// built-in solver took over, so no result is the worse for it but in time.
func (o *Oracle) HiGHSFailure() error { return o.prover.failure }

func (o *Oracle) allowance() int64 {
	if o.MaxBytes <= 0 {
		o.MaxBytes = memory.DefaultLimit()
	}
	return o.MaxBytes
}

// Bound returns a number that no plan's utility exceeds, and a proof of that.
// Sequence s has utility[s]/denominator.
//
// It goes on from the last call's work, so for one utility the bound never rises.
// It may stop short of the effort if there is nothing more to gain. If ctx ends it
// returns its best so far, or fails if it was still building a relaxation. The proof
// must not be modified.
func (o *Oracle) Bound(ctx context.Context, utility []big.Int, denominator *big.Int, effort Effort) (*big.Rat, *verify.Proof, error) {
	if err := o.fitter.aim(ctx, o.climber, newObjective(utility, denominator), effort, o.allowance()); err != nil {
		return nil, nil, err
	}
	b := o.fitter.bounder
	for _, c := range o.earlierPlans(b.gains) {
		b.offer(c)
	}
	b.tighten(ctx, effort)
	if b.best != nil {
		o.remember(b.best)
	}
	bound, proof := o.fitter.result()
	return bound, proof, nil
}

// Prove returns either a proof that no plan's utility exceeds the limit, or a
// plan whose utility exactly does. Sequence s has utility[s]/denominator.
//
// If the effort runs out first, it returns [ErrUnfinished]. The next call goes on
// from there if its utility and limit are the same.
func (o *Oracle) Prove(ctx context.Context, utility []big.Int, denominator *big.Int, limit *big.Rat, effort Effort) (*verify.Proof, Plan, error) {
	o.prover.offered += float64(effort)
	if s := o.unfinished; s == nil || s.limit.Cmp(limit) != 0 || !s.hasUtility(utility, denominator) {
		o.endSearch()
		if err := o.prover.aim(ctx, o.team, utility, denominator, o.allowance()); err != nil {
			return nil, nil, err
		}
		o.unfinished = newSearch(&o.prover, o.climber, limit, o.allowance())
	}
	s := o.unfinished
	o.climber.gains = newObjective(utility, denominator).gains
	better, err := s.explore(ctx, float64(effort))
	if !errors.Is(err, ErrUnfinished) {
		o.endSearch()
	}
	if err != nil {
		return nil, nil, err
	}
	if better != nil {
		return nil, o.remember(better), nil
	}
	return s.proof(s.cases), nil, nil
}

// Proving reports whether an unfinished proof has begun.
func (o *Oracle) Proving() bool { return o.unfinished != nil }

// Cases returns the number of cases that an unfinished proof has so far. It stays 0
// while the first relaxation is unsolved, which is where a large game's proof stalls.
func (o *Oracle) Cases() int {
	if o.unfinished == nil {
		return 0
	}
	return len(o.unfinished.cases)
}
