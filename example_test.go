package tmecor_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"tmecor"
	"tmecor/game"
	"tmecor/game/family"
	"tmecor/verify"
)

// Three-player Kuhn poker, with players 1 and 2 colluding against player 3.
func ExampleSolve() {
	kuhn, err := family.Kuhn(3, 4)
	if err != nil {
		log.Fatal(err)
	}
	match, err := game.NewMatch(kuhn, game.Teams{Min: []int{3}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := tmecor.Solve(context.Background(), match, tmecor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("value:", result.Value())

	checked, err := verify.Check(context.Background(), match, result.Certificate())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("checked:", checked.Lower, checked.Upper)
	// Output:
	// value: -1/24
	// checked: -1/24 -1/24
}

// Matching pennies, in which a match on heads pays double.
func ExampleSolve_builtInCode() {
	b := game.NewBuilder(game.Header{Players: []string{"Matcher", "Dodger"}})
	coin := []string{"heads", "tails"}
	dodger := b.Infoset(game.InfosetInfo{Player: 2, Actions: coin})
	b.Move(b.Infoset(game.InfosetInfo{Player: 1, Actions: coin}))
	for _, row := range [][]int64{{2, -1}, {-1, 1}} {
		b.Move(dodger)
		for _, payoff := range row {
			b.Leaf(b.Outcome(big.NewRat(payoff, 1), big.NewRat(-payoff, 1)))
		}
	}
	pennies, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	match, err := game.NewMatch(pennies, game.Teams{Min: []int{2}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := tmecor.Solve(context.Background(), match, tmecor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Value())
	// Output: 1/5
}
