// Command client builds a game in code and solves it, from a module of its own.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"tmecor"
	"tmecor/game"
)

// Two teammates pick a row and a column, and win if the opponent hid in that cell.
func main() {
	b := game.NewBuilder(game.Header{Players: []string{"Row", "Column", "Hider"}})
	row := b.Infoset(game.InfosetInfo{Player: 1, Actions: []string{"top", "bottom"}})
	column := b.Infoset(game.InfosetInfo{Player: 2, Actions: []string{"left", "right"}})
	b.Move(b.Infoset(game.InfosetInfo{Player: 3, Actions: []string{"NW", "NE", "SW", "SE"}}))
	for hidden := range 4 {
		b.Move(row)
		for r := range 2 {
			b.Move(column)
			for c := range 2 {
				var found int64
				if hidden == 2*r+c {
					found = 1
				}
				b.Leaf(b.Outcome(big.NewRat(found, 2), big.NewRat(found, 2), big.NewRat(-found, 1)))
			}
		}
	}
	g, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	match, err := game.NewMatch(g, game.Teams{Min: []int{3}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := tmecor.Solve(context.Background(), match, tmecor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Value().RatString())
}
