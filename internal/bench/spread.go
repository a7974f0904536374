package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// spreadSeeds are several, since the time depends much on which leaves get the large payoffs.
const spreadSeeds = 7

// spread measures games whose payoffs floating point cannot hold together.
func (b *bench) spread() {
	startTable("Payoffs spanning 10^30", gameColumn, "Plain game", "Median", "Ratio", "Slowest", "Within 10 times", "Release, median")
	var within tally
	for _, plain := range slices.Concat(builtIn("4K5", "3,4", "4"), builtIn("3L133", "3")) {
		for _, family := range slices.Sorted(maps.Keys(scaledFamilies)) {
			b.compareSeeds(family, plain, &within)
		}
	}
	b.targetForEach("Payoffs spanning 10^30", "within 10 times the plain game", within)
}

func (b *bench) compareSeeds(family string, plain instance, within *tally) {
	var games []instance
	for seed := 1; seed <= spreadSeeds; seed++ {
		games = append(games, b.available(field(fmt.Sprintf("%s %s %d", family, plain.name, seed), plain.min))...)
	}
	if len(games) == 0 {
		return
	}
	easy, earlierMisses := b.solve(plain), len(within.misses)
	var solves, released []measurement
	for _, g := range games {
		solve, _ := b.prove(g, b.patience)
		solves, released = append(solves, solve), append(released, b.released(g, b.patience))
		within.add(g, solve.proved() && solve.wall <= 10*easy.wall)
	}
	byTime := func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) }
	slices.SortFunc(solves, byTime)
	slices.SortFunc(released, byTime)
	middle, met := len(games)/2, len(games)-len(within.misses[earlierMisses:])
	printRow(field(family+" "+plain.name, plain.min).String(), easy.time(), solves[middle].time(), solves[middle].times(easy.wall),
		solves[len(solves)-1].time(), fmt.Sprintf("%d of %d", met, len(games)), released[middle].time())
}
