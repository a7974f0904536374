package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	peersScript = "internal/bench/peers.py"
	// The targets, as times faster.
	exactTarget, cfrTarget = 500, 10
)

// capFor is long enough for a peer to show that the target is met, with a margin.
func (b *bench) capFor(ours measurement, target float64) time.Duration {
	return max(b.peerCap, time.Duration(1.1*target*ours.wall*float64(time.Second))).Round(time.Second)
}

// peer runs one peer through the script, which times only the peer's own work.
// LiteEFG keeps the games it converts in the home folder.
func (b *bench) peer(limit time.Duration, args ...string) (measurement, error) {
	env := []string{"PYTHONPATH=python", "PYTHONDONTWRITEBYTECODE=1", "HOME=" + b.folder}
	args = append([]string{peersScript, strconv.FormatFloat(limit.Seconds(), 'f', -1, 64)}, args...)
	m, err := measure(ownCap, env, b.python, args...)
	if m.capped {
		return m, fmt.Errorf("%v hung", args)
	}
	m.wall, m.capped = m.Seconds, m.Seconds >= limit.Seconds()
	return m, err
}

// unavailable reports a peer that did not run, and fails its target.
func (b *bench) unavailable(measure, target string, err error) {
	fmt.Fprintln(os.Stderr, err)
	b.target(measure, target, "the peer did not run: "+strings.SplitN(err.Error(), "\n", 2)[0], false)
}

func (b *bench) export(game, format string) string {
	path := filepath.Join(b.folder, game+"."+format)
	if _, err := measure(ownCap, nil, b.program, "export", game, "--format", format, "-o", path); err != nil {
		log.Fatal(err)
	}
	return path
}

func (b *bench) exactPeers() {
	startTable("Exact peers", "Game", "Peer", "Its time", "`solve`", "Ratio")
	compare := func(r row, name string, peer measurement, err error) {
		measure := fmt.Sprintf("%s over `solve` on `%s`", name, r.game)
		if err != nil {
			b.unavailable(measure, "at least 500", err)
			return
		}
		solve := b.solve(r)
		if peer.Value != "" && peer.Value != solve.Value {
			log.Fatalf("%s gives %s for %s, not %s", name, peer.Value, r.game, solve.Value)
		}
		times := over(peer.capped, ratio(peer.wall/solve.wall))
		printRow("`"+r.game+"`", name, peer.time(), solve.time(), times)
		b.target(measure, "at least 500", times, peer.wall >= exactTarget*solve.wall)
	}
	for _, game := range []string{"3L133", "3K6"} {
		peer, err := measure(b.capFor(b.solve(rowNamed(game)), exactTarget), nil, "esolver", b.export(game, "mps"))
		if err == nil && !peer.capped && !strings.Contains(string(peer.output), "Solved Exactly") {
			err = fmt.Errorf("esolver found no optimum\n%s", peer.output)
		}
		compare(rowNamed(game), "QSopt_ex", peer, err)
	}
	leduc := row{game: "2L232", min: "2"}
	peer, err := b.peer(b.capFor(b.solve(leduc), exactTarget), "gambit", b.export(leduc.game, "efg"))
	compare(leduc, "Gambit", peer, err)
}

func (b *bench) cfrPeers() {
	startTable("CFR peers, to a gap of 1e-4", "OpenSpiel's game", "Program", "Seconds", "Iterations")
	for _, game := range []string{"leduc_poker", "liars_dice"} {
		measure := fmt.Sprintf("The fastest CFR peer over `cfr` on `%s`", game)
		path := filepath.Join(b.folder, game+".efg")
		if _, err := b.peer(ownCap, "export", game, path); err != nil {
			b.unavailable(measure, "at least 10", err)
			continue
		}
		ours := b.tmecor(ownCap, nil, "cfr", path, "--gap", "1e-4", "--json")
		printRow("`"+game+"`", "`tmecor cfr`", ours.time(), strconv.Itoa(ours.Iterations))
		discounted := b.tmecor(ownCap, nil, "cfr", path, "--gap", "1e-4", "--json", "--algorithm", "discounted")
		printRow("`"+game+"`", "`tmecor cfr --algorithm discounted`", discounted.time(), strconv.Itoa(discounted.Iterations))
		fastest := measurement{wall: math.Inf(1)}
		for _, name := range []string{"LiteEFG PCFR", "LiteEFG DCFR", "OpenSpiel CFRPlus"} {
			program, algorithm, _ := strings.Cut(name, " ")
			peer, err := b.peer(b.capFor(ours, cfrTarget), strings.ToLower(program), game, algorithm)
			if err != nil {
				b.unavailable(name+" on `"+game+"`", "runs", err)
				continue
			}
			printRow("`"+game+"`", name, peer.time(), over(peer.capped, strconv.Itoa(peer.Iterations)))
			if peer.wall < fastest.wall {
				fastest = peer
			}
		}
		if !math.IsInf(fastest.wall, 1) {
			b.target(measure, "at least 10", over(fastest.capped, ratio(fastest.wall/ours.wall)), fastest.wall >= cfrTarget*ours.wall)
		}
	}
}
