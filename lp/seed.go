package lp

import (
	"context"
	"slices"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/tbdag"
)

var (
	seedGap   = tunef("GAP", 1e-4)
	seedFlow  = tunef("FLOW", 1e-3)
	seedIters = tune("ITERS", 100000)
	window    = tune("WINDOW", 50)
)

// seed runs CFR, and starts each team's support with the actions that it plays.
func (s *solver) seed(ctx context.Context, spaces [2]*dagSpace) error {
	run := cfr.New(s.form, s.dags, cfr.PredictivePlus)
	defer run.Close()
	run.Step()
	lower, upper := run.Bounds()
	scale := upper - lower
	for upper-lower > seedGap*scale && run.Iterations() < seedIters && ctx.Err() == nil {
		for range max(10, run.Iterations()/10) {
			if run.Step(); ctx.Err() != nil {
				break
			}
		}
		lower, upper = run.Bounds()
		s.report(StageCFR, s.dags[game.Max].NumEdges()+s.dags[game.Min].NumEdges(), upper-lower)
	}
	logf("cfr %d gap %g scale %g", run.Iterations(), (upper-lower)*s.form.Unit(), scale*s.form.Unit())
	if ctx.Err() == nil {
		run.RestartAverage()
		for range window {
			run.Step()
		}
		lower, upper = run.Bounds()
	}
	logf("window gap %g", (upper-lower)*s.form.Unit())
	for side, guarantee := range [2]float64{lower, -upper} {
		flows, total := run.Average(game.Side(side))
		s.drafts[side] = &draft{s.dags[side], flows, guarantee}
		spaces[side].support = supportOf(s.dags[side], flows, seedFlow*total)
	}
	return context.Cause(ctx)
}

// supportOf keeps each decision's heaviest action and those with over least flow.
func supportOf(dag *tbdag.DAG, flows []float64, least float64) *tbdag.Support {
	support := tbdag.NewSupport(dag)
	support.Extend(func(v tbdag.Vertex, keep func(tbdag.Edge)) {
		first := dag.FirstEdge[v]
		own := flows[first:dag.FirstEdge[v+1]]
		keep(first + tbdag.Edge(slices.Index(own, slices.Max(own))))
		for i, flow := range own {
			if flow > least {
				keep(first + tbdag.Edge(i))
			}
		}
	})
	return support
}
