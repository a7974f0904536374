package main

import (
	"fmt"
	"log"
	"math"
	"path/filepath"
	"strconv"
)

// prove has the checker confirm a row's value, which must round to the paper's.
func (b *bench) prove(r row) (solve, verify measurement) {
	solve = b.solve(r)
	certificate := filepath.Join(b.folder, "row.cert")
	if _, err := measure(ownCap, nil, b.program, r.args("solve", "--cert", certificate)...); err != nil {
		log.Fatal(err)
	}
	verify = b.tmecor(ownCap, nil, r.args("verify", certificate)...)
	if solve.Value == "" || verify.Value != solve.Value || math.Abs(solve.Approx-r.paperValue) > 0.0005 {
		log.Fatalf("%v: solved as %s, verified as %s, and the paper has %.3f", r, solve.Value, verify.Value, r.paperValue)
	}
	return solve, verify
}

func megabytes(mb float64) string { return fmt.Sprintf("%.0f", mb) }

func (b *bench) table() {
	startTable("The paper's table", "Game, `--min`", "Edges", "Paper's edges",
		"DAG", "CFR", "LP", "Pricing", "Proof", "`solve`", "MB", "`verify`", "MB")
	var solveTotal, verifyTotal, solvePeak, verifyPeak, edgeShare float64
	for _, r := range rows {
		solve, verify := b.prove(r)
		edges := solve.Edges[0] + solve.Edges[1]
		cells := []string{r.String(), strconv.Itoa(edges), strconv.Itoa(r.paperEdges)}
		for _, stage := range []string{"dag", "cfr", "lp", "pricing", "proof"} {
			cells = append(cells, fmt.Sprintf("%.3f", solve.Stages[stage]))
		}
		printRow(append(cells, solve.time(), megabytes(solve.peakMB), verify.time(), megabytes(verify.peakMB))...)
		solveTotal, verifyTotal = solveTotal+solve.wall, verifyTotal+verify.wall
		solvePeak, verifyPeak = max(solvePeak, solve.peakMB), max(verifyPeak, verify.peakMB)
		edgeShare = max(edgeShare, float64(edges)/float64(r.paperEdges))
	}
	printRow("All", "", "", "", "", "", "", "", seconds(solveTotal), "", seconds(verifyTotal), "")

	startTable("Exact values", "Game, `--min`", "Paper", "Decimal", "Exact")
	for _, r := range append(rows, beyondDAG) {
		solve := b.solve(r)
		printRow(r.String(), fmt.Sprintf("%.3f", r.paperValue), fmt.Sprintf("%.9f", solve.Approx), solve.Value)
	}

	b.target("DAG edges over the paper's, worst row", "at most 1", ratio(edgeShare), edgeShare <= 1)
	b.target("Peak memory of `solve`, worst row", "1000 MB", megabytes(solvePeak)+" MB", solvePeak <= 1000)
	b.target("`verify` over `solve`, summed", "at most 3, in 2000 MB",
		fmt.Sprintf("%s, in %.0f MB", ratio(verifyTotal/solveTotal), verifyPeak), verifyTotal <= 3*solveTotal && verifyPeak <= 2000)
}

func (b *bench) againstCFR() {
	startTable("Exact against approximate", "Game, `--min`", "`solve`", "`cfr --gap 1e-4`", "Iterations")
	var solveTotal, cfrTotal float64
	capped := false
	for _, r := range rows {
		solve, cfr := b.solve(r), b.tmecor(b.peerCap, nil, r.args("cfr", "--gap", "1e-4")...)
		iterations := strconv.Itoa(cfr.Iterations)
		if cfr.capped {
			iterations = ""
		}
		printRow(r.String(), solve.time(), cfr.time(), iterations)
		solveTotal, cfrTotal, capped = solveTotal+solve.wall, cfrTotal+cfr.wall, capped || cfr.capped
	}
	b.target("`cfr` to 1e-4 over exact `solve`, summed", "at least 1", over(capped, ratio(cfrTotal/solveTotal)), cfrTotal >= solveTotal)
}

func (b *bench) againstFull() {
	startTable("Guided against the whole LP", "Game", "`solve`", "`--method full`", "Ratio")
	games := []string{"3K6", "3D3", "3L143", "3L151"}
	mean, capped := 1.0, false
	for _, game := range games {
		r := rowNamed(game)
		solve, full := b.solve(r), b.tmecor(b.peerCap, nil, r.args("solve", "--method", "full", "--solver", "highs")...)
		// The baseline is charged for HiGHS alone, not for the DAGs or the proof.
		if !full.capped {
			full.wall = full.Stages["lp"]
		}
		printRow(r.String(), solve.time(), full.time(), over(full.capped, ratio(full.wall/solve.wall)))
		mean, capped = mean*math.Pow(full.wall/solve.wall, 1/float64(len(games))), capped || full.capped
	}
	b.target("HiGHS on the whole LP over `solve`, geometric mean", "at least 30", over(capped, ratio(mean)), mean >= 30)
}

func (b *bench) cores() {
	const largeEdges, iterations = 1_000_000, "200"
	startTable("Two cores against one", "Game, `--min`",
		"`cfr`, one core", "Two", "Ratio", "`solve`, one core", "Two", "Ratio")
	var totals [2][2]float64
	for _, r := range rows {
		if edges := b.solve(r).Edges; edges[0]+edges[1] < largeEdges {
			continue
		}
		cells := []string{r.String()}
		for i, args := range [][]string{r.args("cfr", "--iterations", iterations), r.args("solve")} {
			one, two := b.onOneAndTwoCores(args)
			cells = append(cells, seconds(one), seconds(two), ratio(one/two))
			totals[i][0], totals[i][1] = totals[i][0]+one, totals[i][1]+two
		}
		printRow(cells...)
	}
	for i, command := range []string{"cfr", "solve"} {
		speedup := totals[i][0] / totals[i][1]
		b.target("One core over two, `"+command+"`, summed over DAGs of over a million edges", "at least 1.6", ratio(speedup), speedup >= 1.6)
	}
}

// onOneAndTwoCores alternates, and keeps the faster of two times for each: this
// ratio is small enough for a shared machine's noise to matter.
func (b *bench) onOneAndTwoCores(args []string) (one, two float64) {
	one, two = math.Inf(1), math.Inf(1)
	for range 2 {
		one = min(one, b.tmecor(ownCap, []string{"GOMAXPROCS=1"}, args...).wall)
		two = min(two, b.tmecor(ownCap, []string{"GOMAXPROCS=2"}, args...).wall)
	}
	return one, two
}
