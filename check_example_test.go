package tmecor_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"tmecor"
	"tmecor/game"
	"tmecor/game/family"
)

func ExampleCheck() {
	kuhn, err := family.Named("2K3")
	if err != nil {
		log.Fatal(err)
	}
	match, err := game.NewMatch(kuhn, game.Teams{Min: []int{2}})
	if err != nil {
		log.Fatal(err)
	}
	strategies, _, err := tmecor.ReadStrategies(match, tmecor.ReadOptions{}, "testdata/strategies/kuhn.json")
	if err != nil {
		log.Fatal(err)
	}
	score, err := tmecor.Check(context.Background(), match, strategies, tmecor.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(score.Lower, score.Upper, score.Gap())
	fmt.Println(score.RequireGap(big.NewRat(1, 8), nil))
	fmt.Println(score.RequireValue(big.NewRat(-1, 18), big.NewRat(1, 20)))
	// Output:
	// -1/12 1/48 5/48
	// <nil>
	// check failed: the min team slipped: its guarantee 0.0208333 falls short of -0.0555556 by 0.0763889, and the tolerance is 0.05
}

func ExampleCFR() {
	kuhn, err := family.Named("3K4")
	if err != nil {
		log.Fatal(err)
	}
	match, err := game.NewMatch(kuhn, game.Teams{Min: []int{3}})
	if err != nil {
		log.Fatal(err)
	}
	estimate, err := tmecor.CFR(context.Background(), match, tmecor.CFROptions{Gap: 1e-5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", estimate.Lower, estimate.Upper)
	// Output: -0.0417 -0.0417
}
