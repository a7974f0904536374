package main

import (
	"math"
	"slices"
	"strconv"
)

func (b *bench) cores() {
	const largeEdges, iterations = 3_000_000, "200"
	var solves, cfrs [][]string
	var slow, large []instance
	for _, g := range b.available(slices.Concat(paperGames(), beyondDAG, builtIn("3L243", "2"), againstThird("3L333", "3L253"), rungs[0], builtIn("4K9", "4"))...) {
		if solve := b.solve(g); solve.proved() && solve.wall > 1 {
			slow, solves = append(slow, g), append(solves, b.solveCommand(b.program, g))
		}
	}
	for _, r := range paperRows {
		if r.edges > largeEdges && b.wants(r.instance) {
			large, cfrs = append(large, r.instance), append(cfrs, b.command(b.program, "cfr", r.instance, "--iterations", iterations))
		}
	}
	b.compareCores("solves of more than a second", slow, solves)
	b.compareCores("200 iterations of `cfr` on large DAGs", large, cfrs)
}

// compareCores alternates, and keeps the faster of two times for each: this ratio
// is small enough for a shared machine's noise to matter.
func (b *bench) compareCores(what string, games []instance, commands [][]string) {
	startTable("Two cores against one: "+what, gameColumn, "One core", "Two", "Ratio")
	var totalOne, totalTwo float64
	for i, g := range games {
		one, two := math.Inf(1), math.Inf(1)
		for range 2 {
			one, two = min(one, b.onCores(1, g, commands[i])), min(two, b.onCores(2, g, commands[i]))
		}
		printRow(g.String(), figure(one), figure(two), figure(one/two))
		totalOne, totalTwo = totalOne+one, totalTwo+two
	}
	b.target("One core over two, summed over "+what, "at least 1.6", figure(totalOne/totalTwo), totalOne/totalTwo >= 1.6)
}

// onCores confines a command by taskset where it can, since GOMAXPROCS does not count HiGHS's thread.
func (b *bench) onCores(cores int, g instance, words []string) float64 {
	if taskset := []string{"taskset", "-c", "0-" + strconv.Itoa(cores-1)}; measure(ownCap, nil, append(taskset, "true")...).finished() {
		words = append(taskset, words...)
	}
	run := b.agree(g, measure(ownCap, []string{"GOMAXPROCS=" + strconv.Itoa(cores)}, words...))
	b.must(run.err)
	return run.wall
}
