package main

import "slices"

// spread measures games whose payoffs floating point cannot hold together.
func (b *bench) spread() {
	startTable("Payoffs spanning 10^30", gameColumn, "Plain game", "`solve`", "Ratio", "MB", "`verify`", "Release")
	var within tally
	for _, plain := range slices.Concat(builtIn("4K5", "3,4", "4"), builtIn("3L133", "3")) {
		for _, g := range b.available(field("spread "+plain.name, plain.min), field("vast "+plain.name, plain.min)) {
			easy := b.solve(plain)
			hard, verify := b.prove(g, b.patience)
			printRow(g.String(), easy.time(), hard.time(), hard.times(easy.wall), hard.memory(), verify.time(), b.released(g, b.patience).time())
			within.add(g, hard.proved() && hard.wall <= 10*easy.wall)
		}
	}
	b.targetForEach("Payoffs spanning 10^30", "within 10 times the plain game", within)
}
