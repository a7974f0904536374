package lp

import (
	"context"
	"slices"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/tbdag"
)

const (
	// firstSeedGap is the gap, as a share of uniform play's, at which CFR hands over.
	firstSeedGap = 1e-4
	// reseedFactor tightens it when that proves too coarse, as it does where a
	// few huge penalties dwarf the real stakes.
	reseedFactor = 1e-3
	// lastSeedGap is about as far as CFR can get.
	lastSeedGap = 1e-8
	// seedEpochs and seedSteps end a run that does not get there.
	seedEpochs = 100
	seedSteps  = 20_000
	// seedFlow is the least flow that puts an action in the first program.
	seedFlow = 1e-4
	// tetheredEdges is the size below which rounds cost too little to be worth
	// saving, and a plain vertex makes the simpler strategy.
	tetheredEdges = 10_000
)

// seed runs CFR on to the given gap, and starts each team's support afresh with
// the actions that it plays.
func (g *guided) seed(ctx context.Context, gap float64) {
	g.report(StageCFR, g.wholeEdges(), g.gap)
	if g.run == nil {
		g.run = cfr.NewPruned(g.form, g.dags, g.pool)
	}
	run, lastStep := g.run, g.run.Iterations()+seedSteps
	for range seedEpochs {
		run.Epoch(ctx)
		edges := run.Play(game.Max).Part.NumEdges() + run.Play(game.Min).Part.NumEdges()
		g.report(StageCFR, edges, run.Gap())
		if run.RelativeGap() <= gap || run.Iterations() > lastStep || ctx.Err() != nil {
			break
		}
	}
	g.seedGap, g.firstRows, g.lastExact = gap, 0, 0
	g.tethered = g.wholeEdges() >= tetheredEdges
	for side, t := range g.teams {
		play := run.Play(game.Side(side))
		g.keepDraft(game.Side(side), draft{play.Part, play.Flows, play.Utility})
		t.tie(t.startFrom(play))
		t.basis = nil
	}
}

// outgrown reports whether a program has grown so far past the first that CFR's
// support must have been wrong, and more CFR could do better. It cannot after a
// failed proof, where the stakes are too small for floating point.
func (g *guided) outgrown(rows int) bool {
	const cheapRows = 1500
	if g.firstRows == 0 {
		g.firstRows = rows
	}
	return !g.Whole && g.failedProofs == 0 && rows > 2*g.firstRows+cheapRows && g.seedGap > lastSeedGap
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
