package solver

import (
	"slices"

	"tmecor/internal/solver/belief"
	"tmecor/internal/solver/program"
	"tmecor/internal/solver/restricted"
	"tmecor/tbdag"
)

// trustRegion keeps each action's flow from falling far below CFR's.
//
// A restricted game has many equilibria, and the vertex that a solver picks is
// as careless as it can be about the actions left out. CFR's flow guards against
// those too, so an equilibrium near it is usually one of the whole game.
type trustRegion map[belief.Action]interval

// interval says that a flow is at least centre minus radius.
type interval struct{ centre, radius float64 }

const (
	// firstRadius is about as far as CFR's flows are from an equilibrium. On Leduc, a
	// third of it and over twice it both took longer.
	firstRadius = 0.02
	// Closer to one, the radius is radiusPerRoot times the root of the relative gap.
	radiusPerRoot = 20
	// radiusGrowth widens an interval that holds the solution back, and sharedGrowth the rest.
	radiusGrowth, sharedGrowth = 4, 1.3
)

// keepSupport cuts a partial DAG down to each belief's heaviest action in a play,
// and those with more than the least flow. It returns a trust region around their flows,
// spread afresh so that they are feasible without the rest.
func keepSupport(partial *belief.Partial, play restricted.Play, leastFlow, radius float64) trustRegion {
	s := play.Snapshot
	partial.Restore(s)
	inflows, region, dropped := make([]float64, len(s.Beliefs)), trustRegion{}, make([]bool, len(s.Edges))
	for _, at := range s.Start {
		inflows[at] = 1
	}
	for at, first := range s.FirstEdge[:len(s.Beliefs)] {
		weights := []float64{1}
		if count := s.FirstEdge[at+1] - first; count > 1 {
			weights = slices.Clone(play.Flows[play.Action[first]:][:count])
		}
		heaviest, total := slices.Index(weights, slices.Max(weights)), 0.0
		weights[heaviest] = max(weights[heaviest], 2*leastFlow)
		for _, weight := range weights {
			if weight > leastFlow {
				total += weight
			}
		}
		for k, weight := range weights {
			e := first + int32(k)
			if dropped[e] = weight <= leastFlow; dropped[e] {
				continue
			}
			flow := inflows[at] * weight / total
			if flow > radius {
				region[s.Edges[e]] = interval{flow, radius}
			}
			for _, part := range s.Parts(e) {
				inflows[part] += flow
			}
		}
	}
	partial.Prune(dropped)
	return region
}

// floors returns the floor of each of a polytope's columns.
func (r trustRegion) floors(polytope *restricted.Polytope) []int64 {
	floors := make([]int64, len(polytope.Implied))
	for e, c := range polytope.Action {
		if c != tbdag.NoColumn {
			near := r[polytope.Snapshot.Edges[e]]
			floors[c] = int64((near.centre - near.radius) * (1 << program.FloorBits))
		}
	}
	return floors
}

// widen lowers the floors that bind, and returns their number.
func (r trustRegion) widen(polytope *restricted.Polytope, binding []bool) (widened int) {
	for e, c := range polytope.Action {
		if c == tbdag.NoColumn || !binding[c] {
			continue
		}
		near := r[polytope.Snapshot.Edges[e]]
		near.radius = min(near.radius*radiusGrowth, near.centre)
		r[polytope.Snapshot.Edges[e]] = near
		widened++
	}
	return widened
}

// widenAll lowers every floor a little. Where the equilibrium lies far along a nearly
// flat direction, the floors would otherwise come to bind one at a time.
func (r trustRegion) widenAll() {
	for a, near := range r {
		r[a] = interval{near.centre, min(near.radius*sharedGrowth, near.centre)}
	}
}
