package oracle

import (
	"context"
	"math"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"tmecor/seqform"
)

// Anticipate loads the relaxation with a utility like those that Prove will be given, if the effort
// pays for that. The first proof then goes on from that utility's optimum, which takes about a
// tenth of the pivots. It does nothing once there is a relaxation, or without HiGHS.
func (o *Oracle) Anticipate(ctx context.Context, utility []float64, effort Effort) {
	p, largest := &o.prover, floats.Norm(utility, math.Inf(1))
	if p.program != nil || p.library == nil || largest == 0 {
		return
	}
	wanted := o.withPrefixes(func(s seqform.Sequence) bool { return utility[s] != 0 })
	r, err := coveringRelaxation(ctx, o.team, wanted, o.allowance(), float64(effort))
	if err != nil {
		// Prove meets the same obstacle, and reports it if it matters.
		return
	}
	p.program = newProgram(r)
	for s, c := range p.columnOf {
		if c != noColumn {
			p.model.Cost[c] = -utility[s] / largest
		}
	}
	p.check(p.openSession())
	p.anticipating = p.session != nil
	o.WorkAhead(ctx, 0)
}

// WorkAhead lets a spare core spend up to an effort, in all, on what Anticipate has loaded.
// That changes no result.
func (o *Oracle) WorkAhead(ctx context.Context, effort Effort) {
	p := &o.prover
	if !p.anticipating {
		return
	}
	ahead := 0
	if runtime.GOMAXPROCS(0) > 1 {
		ahead = p.pivotsFor(float64(effort))
	}
	// Every run is past -1 steps, so this does not wait, and fails only if ctx has ended.
	if _, err := p.session.RunUpTo(ctx, -1, ahead); err != nil {
		p.closeSession()
	}
}
