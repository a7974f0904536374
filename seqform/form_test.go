package seqform_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"tmecor/game"
	"tmecor/internal/testkit/gametest"
	"tmecor/seqform"
)

// played returns 1 for each sequence whose moves the actions all make.
func played(tree *seqform.Tree, actions []int) seqform.Vector {
	weights := seqform.Vector{Num: make([]big.Int, tree.NumSequences()), Den: big.NewInt(1)}
	weights.Num[seqform.Empty].SetInt64(1)
	for p := range seqform.Point(tree.NumPoints()) {
		first, _ := tree.Sequences(p)
		weights.Num[int(first)+actions[tree.Infoset(p)]].Set(&weights.Num[tree.Parent(p)])
	}
	return weights
}

func TestPayoffsEqualTheTrees(t *testing.T) {
	reordered := 0
	for seed := range uint64(200) {
		shape := gametest.Shape{Players: [2]int{2, 2}, Infosets: [2]int{6, 6}, Depth: 6, HiddenOrder: seed%2 == 0, PayoffDigits: 25}
		match := gametest.Random(seed, shape)
		form, err := seqform.New(t.Context(), match)
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(seed, 1))
		actions := make([]int, match.NumInfosets())
		for i := range actions {
			actions[i] = random.IntN(match.NumActions(game.Infoset(i)))
		}
		want := gametest.Payoff(match, game.Root, actions)
		for side, tree := range form.Trees {
			own := played(tree, actions)
			utility := form.Payoffs[side].ExactUtilities(played(form.Trees[1-side], actions))
			sum := new(big.Int)
			for s := range own.Num {
				sum.Add(sum, new(big.Int).Mul(&own.Num[s], &utility.Num[s]))
			}
			if got := form.Value(game.Side(side), sum, utility.Den); got.Cmp(want) != 0 {
				t.Errorf("seed %d, side %d: got %v, want %v", seed, side, got, want)
			}
			if tree.Reordered() {
				reordered++
			}
		}
	}
	if reordered < 50 {
		t.Errorf("only %d teams had a hidden order of moves", reordered)
	}
}

func TestWithPayoffsChangesBothSidesAndOnlyTheCopy(t *testing.T) {
	form := gametest.Must(seqform.New(t.Context(), gametest.Named(t, "3K4", 3)))
	cube := func(n *big.Int) *big.Int { return new(big.Int).Exp(n, big.NewInt(3), nil) }
	changed := form.WithPayoffs(cube)
	for side, before := range form.Payoffs {
		after := changed.Payoffs[side]
		if after.Shift() <= before.Shift() {
			t.Fatalf("the longest payoff went from %d bits to %d", before.Shift(), after.Shift())
		}
		for s := range seqform.Sequence(form.Trees[side].NumSequences()) {
			for i := range before.Row(s) {
				want := cube(before.Entry(s, i))
				image := math.Ldexp(after.Scaled(s, i), after.Shift())
				if after.Entry(s, i).Cmp(want) != 0 || image != float64(want.Int64()) {
					t.Fatalf("side %d: %v became %v, with the image %v", side, before.Entry(s, i), after.Entry(s, i), image)
				}
			}
		}
	}
}
