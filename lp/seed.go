package lp

import (
	"context"
	"slices"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/tbdag"
)

var (
	// seedGap is the gap, as a share of the first, at which CFR hands over.
	seedGap = tunef("GAP", 1e-4)
	// seedEpochs ends a run that does not get there.
	seedEpochs = tune("EPOCHS", 100)
	seedSteps  = tune("ITERS", 20000)
	// seedFlow is the least flow that puts an action in the first program.
	seedFlow = tunef("FLOW", 1e-4)
	// tetheredEdges is the size below which rounds cost too little to be worth
	// saving, and a plain vertex makes the simpler strategy.
	tetheredEdges = tune("TETH", 10_000)
)

// seed runs CFR, and starts each team's support with the actions that it plays.
func (g *guided) seed(ctx context.Context) {
	edges := g.dags[game.Max].NumEdges() + g.dags[game.Min].NumEdges()
	g.report(StageCFR, edges, g.gap)
	run := cfr.NewPruned(g.form, g.dags, g.pool)
	firstGap := run.Gap()
	for epoch := range seedEpochs {
		run.Epoch(ctx)
		maxPlay, minPlay := run.Play(game.Max), run.Play(game.Min)
		g.report(StageCFR, maxPlay.Part.NumEdges()+minPlay.Part.NumEdges(), run.Gap())
		logf("epoch %d iter %d edges %d+%d gap %.2g work %.0f", epoch, run.Iterations(), maxPlay.Part.NumEdges(), minPlay.Part.NumEdges(), g.gap/firstGap, 0.0)
		if g.gap <= max(seedGap*firstGap, improvementTolerance) || run.Iterations() > seedSteps || ctx.Err() != nil {
			break
		}
	}
	logf("cfr %d work %.0f gap %.1g", run.Iterations(), 0.0, g.gap/firstGap)
	g.tethered = edges >= tetheredEdges
	for side, t := range g.teams {
		play := run.Play(game.Side(side))
		g.drafts[side] = &draft{play.Part, play.Flows, play.Utility}
		t.tie(t.startFrom(play))
	}
}

// startFrom keeps each decision's heaviest action and those with enough flow,
// and returns their flows.
func (t *team) startFrom(play cfr.Play) map[tbdag.Edge]float64 {
	t.support = tbdag.NewSupport(t.dag)
	kept := map[tbdag.Edge]float64{}
	find := play.Finder()
	var flows []float64
	t.support.Extend(func(v tbdag.Vertex, keep func(tbdag.Edge)) {
		first, end := t.dag.FirstEdge[v], t.dag.FirstEdge[v+1]
		flows = flows[:0]
		for e := first; e < end; e++ {
			flow := -1.0
			if inPart, ok := find(e); ok {
				flow = play.Flows[inPart]
			}
			flows = append(flows, flow)
		}
		heaviest := slices.Index(flows, slices.Max(flows))
		for i, flow := range flows {
			if flow > seedFlow || i == heaviest {
				keep(first + tbdag.Edge(i))
				kept[first+tbdag.Edge(i)] = flow
			}
		}
	})
	return kept
}
