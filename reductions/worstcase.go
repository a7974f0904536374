package reductions

import (
	"context"
	"fmt"

	"tmecor/game"
)

// WorstCase returns the game of information complexity k whose belief game has
// at least branching^(2k(depth-4)) nodes.
//
// It is a chain of depth-3 stages. At each, chance picks one of k cases for the
// maximisers, one of k for the minimisers, or the next stage. The team's first
// member sees the case and picks an action. Its second member then has a single
// move, knowing only the depth; after the last action that move comes one step
// later, which ties each stage to the next.
//
// The paper leaves the payoffs open. Here action a pays the maximisers a,
// whoever picks it, so the value is (branching+1)/2.
func WorstCase(ctx context.Context, k, branching, depth int) (*Instance, error) {
	if k < 1 || branching < 2 || depth < 4 || depth > game.MaxDepth {
		return nil, fmt.Errorf("the worst-case game needs k of at least 1, branching of at least 2 and a depth from 4 to %d, "+
			"not %d, %d and %d", game.MaxDepth, k, branching, depth)
	}
	title := fmt.Sprintf("the belief game's worst case with k %d, branching %d and depth %d", k, branching, depth)
	stages := depth - 3
	if err := checkSize(title, worstCaseNodes(float64(k), float64(branching), float64(stages))); err != nil {
		return nil, err
	}
	p := blueprint{
		title: title,
		teams: [2][]string{numbered("Max ", 2), numbered("Min ", 2)},
		tree:  func(b *builder) { worstCaseTree(b, k, branching, stages) },
	}
	p.Meaning = fmt.Sprintf("the value is (branching + 1)/2; the belief game has at least %d^%d nodes", branching, 2*k*(depth-4))
	p.Expected = exactly(ratio(branching+1, 2), "", byClosedForm)
	return p.build(ctx)
}

func worstCaseNodes(k, branching, stages float64) float64 { return stages * (1 + 4*k*(branching+1)) }

func worstCaseTree(b *builder, k, branching, stages int) {
	cases := append(numbered("max ", k), numbered("min ", k)...)
	lastDeal, deal := b.uniform(cases), b.uniform(append(cases, "next stage"))
	actions, only := numbered("", branching), []string{"go on"}
	delay := b.uniform(only)
	pay := memo(func(action int) game.Outcome { return b.pay(ratio(action, 1)) })
	pickers := [2]*seat{newSeat(1, prefixed("case ")), newSeat(3, prefixed("case "))}
	followers := [2]*seat{newSeat(2, prefixed("depth ")), newSeat(4, prefixed("depth "))}
	for stage := range stages {
		if stage < stages-1 {
			b.Chance(deal)
		} else {
			b.Chance(lastDeal)
		}
		for pick := range 2 * k {
			side := pick / k
			pickers[side].move(b, stage*k+pick%k+1, actions)
			for action := 1; action <= branching; action++ {
				depth := stage + 2
				if action == branching {
					b.Chance(delay)
					depth++
				}
				followers[side].move(b, depth, only)
				b.Leaf(pay(action))
			}
		}
	}
}
