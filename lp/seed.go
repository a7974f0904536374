package lp

import (
	"context"
	"math"
	"slices"

	"tmecor/cfr"
	"tmecor/game"
	"tmecor/seqform"
	"tmecor/tbdag"
)

var (
	seedGap   = tunef("GAP", 1e-4)
	seedFlow  = tunef("FLOW", 1e-3)
	keepFlow  = tunef("KEEP", 1e-6)
	maxEpochs = tune("EPOCHS", 300)
	minSteps  = tune("STEPS", 20)
	growth    = tunef("GROWTH", 0.05)
	maxIdle   = tune("IDLE", 5)
	ratio     = tunef("RATIO", 0.5)
)

type focus struct {
	*dagSpace
	part     *tbdag.DAG
	original []tbdag.Edge
	// idle counts the epochs since each edge of the whole DAG was of use.
	lastUse []int32
}

// seed runs CFR, and starts each team's support with the actions that it plays.
func (s *solver) seed(ctx context.Context, spaces [2]*dagSpace) error {
	var foci [2]*focus
	var parts [2]*tbdag.DAG
	whole := 0
	for side, space := range spaces {
		f := &focus{dagSpace: space, lastUse: make([]int32, space.dag.NumEdges())}
		f.support = tbdag.NewSupport(f.dag)
		utility := make([]float64, s.form.Trees[side].NumSequences())
		everything := slices.Repeat([]float64{1}, s.form.Trees[1-side].NumSequences())
		s.form.Payoffs[side].Utilities(utility, everything, 0, seqform.Sequence(len(utility)))
		f.improve(ctx, utility, math.Inf(-1))
		f.part, f.original = f.support.Restrict()
		foci[side], parts[side] = f, f.part
		whole += f.dag.NumEdges()
	}
	run := cfr.New(s.form, parts, cfr.PredictivePlus)
	defer run.Close()
	scale, work := 0.0, 0
	for epoch := int32(1); ; epoch++ {
		edges := parts[0].NumEdges() + parts[1].NumEdges()
		steps := max(minSteps, int(growth*float64(run.Iterations())), min(100, int(ratio*float64(whole/edges))))
		for range steps {
			if run.Step(); ctx.Err() != nil {
				break
			}
		}
		work += steps*edges + whole/2
		gap := 0.0
		var values [2][]float64
		for side, f := range foci {
			utility := make([]float64, s.form.Trees[side].NumSequences())
			s.form.Payoffs[side].Utilities(utility, run.Weights(game.Side(1-side)), 0, seqform.Sequence(len(utility)))
			values[side] = f.responder.Values(s.pool, utility)
			gap += values[side][0]
			flows, _ := run.Average(game.Side(1 - side))
			s.drafts[1-side] = &draft{parts[1-side], flows, -values[side][0]}
		}
		scale = max(scale, gap)
		if verbose {
			lo, up := run.Bounds()
			logf("epoch %d iter %d edges %d+%d gap %.2g inner %.2g work %d", epoch, run.Iterations(), parts[0].NumEdges(), parts[1].NumEdges(), gap*s.form.Unit(), (up-lo)*s.form.Unit(), work/whole)
		}
		s.report(StageCFR, edges, gap)
		if gap <= seedGap*scale || int(epoch) >= maxEpochs || ctx.Err() != nil {
			break
		}
		var previous [2][]tbdag.Edge
		for side, f := range foci {
			flows, total := run.Average(game.Side(side))
			for e, flow := range flows {
				if flow > keepFlow*total {
					f.lastUse[f.original[e]] = epoch
				}
			}
			next := tbdag.NewSupport(f.dag)
			vals := values[side]
			next.Extend(func(v tbdag.Vertex, keep func(tbdag.Edge)) {
				choice := tbdag.Edge(-1)
				for e := f.dag.FirstEdge[v]; e < f.dag.FirstEdge[v+1]; e++ {
					used := f.lastUse[e] > 0 && epoch-f.lastUse[e] < int32(maxIdle)
					if used {
						keep(e)
					}
					if value := vals[f.dag.Child[e]]; used && value >= vals[v]-tieTolerance || choice < 0 && value == vals[v] {
						choice = e
					}
				}
				keep(choice)
			})
			f.support = next
			old := f.original
			f.part, f.original = next.Restrict()
			parts[side] = f.part
			at := 0
			for _, e := range f.original {
				for at < len(old) && old[at] < e {
					at++
				}
				if at < len(old) && old[at] == e {
					previous[side] = append(previous[side], tbdag.Edge(at))
				} else {
					previous[side] = append(previous[side], -1)
				}
			}
		}
		run.Continue(parts, previous, tunef("DECAY", 1))
	}
	logf("cfr %d work %d gap %.1g edges %d", run.Iterations(), work/whole, s.gap/scale, parts[0].NumEdges()+parts[1].NumEdges())
	for side, f := range foci {
		flows, total := run.Average(game.Side(side))
		f.anchor = map[tbdag.Edge]float64{}
		for e, flow := range flows {
			if flow > 0 {
				f.anchor[f.original[e]] = flow
			}
		}
		f.support = tbdag.NewSupport(f.dag)
		f.support.Extend(func(v tbdag.Vertex, keep func(tbdag.Edge)) {
			first, _ := slices.BinarySearch(f.original, f.dag.FirstEdge[v])
			end, _ := slices.BinarySearch(f.original, f.dag.FirstEdge[v+1])
			own := flows[first:end]
			keep(f.original[first+slices.Index(own, slices.Max(own))])
			for i, flow := range own {
				if flow > seedFlow*total {
					keep(f.original[first+i])
				}
			}
		})
	}
	s.radius = tunef("BOX", 0.02)
	if tune("NOLP", 0) > 0 {
		return context.Canceled
	}
	return context.Cause(ctx)
}
