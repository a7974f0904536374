package lp

import "tmecor/tbdag"

// A tether keeps an action's flow from falling far below CFR's.
//
// A restricted game has many equilibria, and the vertex that a solver picks is
// as careless as it can be about the actions left out. CFR's flow guards against
// those too, so an equilibrium near it is usually one of the whole game.
type tether struct{ anchor, slack float64 }

const (
	// firstSlack is about as far as CFR's flows are from an equilibrium.
	firstSlack = 0.02
	// slackGrowth loosens a tether that holds the solution back.
	slackGrowth = 4
)

// tie tethers the support's actions. Weights, by edge of the whole DAG, say how
// each decision divides its flow; spreading them afresh makes the floors feasible.
func (t *team) tie(weights map[tbdag.Edge]float64) {
	part, original := t.support.Restrict()
	inPart := make([]float64, len(original))
	for e, whole := range original {
		inPart[e] = weights[whole]
	}
	t.tethers = map[tbdag.Edge]tether{}
	for e, amount := range part.Spread(inPart) {
		_, isAction := weights[original[e]]
		if anchor := float64(amount) / (1 << tbdag.RoundingBits); isAction && anchor > firstSlack {
			t.tethers[original[e]] = tether{anchor, firstSlack}
		}
	}
}

// floors returns the floor of each column of the team's polytope.
func (t *team) floors(polytope *tbdag.Polytope) []int64 {
	floors := make([]int64, len(polytope.Implied))
	for e, c := range polytope.Action {
		if c != tbdag.NoColumn {
			tied := t.tethers[t.original[e]]
			floors[c] = int64((tied.anchor - tied.slack) * (1 << floorBits))
		}
	}
	return floors
}

// loosen slackens the tethers of the given columns, and reports whether there were any.
func (t *team) loosen(polytope *tbdag.Polytope, binding []bool) (loosened bool) {
	for e, c := range polytope.Action {
		if c == tbdag.NoColumn || !binding[c] {
			continue
		}
		tied := t.tethers[t.original[e]]
		tied.slack = min(tied.slack*slackGrowth, tied.anchor)
		t.tethers[t.original[e]], loosened = tied, true
	}
	return loosened
}
