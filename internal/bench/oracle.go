package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"tmecor/game"
	"tmecor/game/family"
	"tmecor/lp"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/tbdag"
)

func (b *bench) oracle() {
	games := []row{rowNamed("3K6"), rowNamed("3K8"), rowNamed("3L133"), beyondDAG}
	// A child's peak memory starts from this process's, so the baseline runs last.
	solve, verify := b.prove(beyondDAG)
	var oracles []measurement
	for _, r := range games {
		oracle := b.tmecor(ownCap, nil, r.args("solve", "--method", "oracle")...)
		if want := b.solve(r).Value; oracle.Value != want {
			log.Fatalf("%v: the oracle gives %s, not %s", r, oracle.Value, want)
		}
		oracles = append(oracles, oracle)
	}
	startTable("Without the DAG", "Game, `--min`", "Default `solve`", "`--method oracle`", "MB", "Column generation by MIP")
	for i, r := range games {
		baseline, err := b.generateColumnsByMIP(r.game)
		if err != nil {
			log.Fatal(err)
		}
		printRow(r.String(), b.solve(r).time(), oracles[i].time(), megabytes(oracles[i].peakMB), baseline.time())
	}
	fmt.Printf("\n`verify` takes %s s and %.0f MB on `3K12`.\n", verify.time(), verify.peakMB)
	times := solve.wall / b.solve(rowNamed("3K8")).wall
	b.target("`3K12` over `3K8` by its DAG", "at most 10, in 2000 MB",
		fmt.Sprintf("%s, in %.0f MB", ratio(times), solve.peakMB), times <= 10 && solve.peakMB <= 2000)
}

// generateColumnsByMIP times the literature's baseline on a three-player game.
// No flag offers it, so it runs in this process.
func (b *bench) generateColumnsByMIP(name string) (measurement, error) {
	library, err := highs.Load()
	if err != nil {
		return measurement{}, err
	}
	g, err := family.Named(name)
	if err != nil {
		return measurement{}, err
	}
	match, err := game.NewMatch(g, game.Teams{Min: []int{3}})
	if err != nil {
		return measurement{}, err
	}
	start := time.Now()
	ctx, cancel := context.WithTimeout(context.Background(), b.peerCap)
	defer cancel()
	form, err := seqform.New(ctx, match)
	if err != nil {
		return measurement{}, err
	}
	dags, errs := tbdag.Build(ctx, form, tbdag.Options{Skip: [2]bool{game.Max: true}})
	if err = errs[game.Min]; err == nil {
		_, err = lp.Solve(ctx, form, dags, lp.Options{HiGHS: library, MIPOnly: true})
	}
	if ctx.Err() != nil {
		return measurement{wall: b.peerCap.Seconds(), capped: true}, nil
	}
	return measurement{wall: time.Since(start).Seconds()}, err
}
