// Command bench measures tmecor against its targets and prints the results as
// Markdown. Run it from the root of the checkout, with "make bench".
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"
)

// bench holds the settings of a run, and what it has measured so far.
type bench struct {
	program, python string
	peerCap         time.Duration
	folder          string

	solves  map[string]measurement
	targets [][]string
}

func main() {
	log.SetFlags(0)
	b := &bench{solves: map[string]measurement{}}
	flag.StringVar(&b.program, "program", "bin/tmecor", "the tmecor program")
	flag.StringVar(&b.python, "python", ".cache/venv/bin/python", "a Python with the peers installed")
	flag.DurationVar(&b.peerCap, "cap", time.Minute, "the least time that each peer and baseline gets")
	only := flag.String("only", "", "run only these comma-separated parts: table, cfr, full, cores, oracle, exact-peers, cfr-peers")
	flag.Parse()

	var err error
	if b.folder, err = os.MkdirTemp("", "tmecor-bench"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(b.folder)
	fmt.Printf("%s/%s, %d cores, %s\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	parts := []struct {
		name string
		run  func()
	}{
		{"table", b.table}, {"cfr", b.againstCFR}, {"full", b.againstFull}, {"cores", b.cores},
		{"oracle", b.oracle}, {"exact-peers", b.exactPeers}, {"cfr-peers", b.cfrPeers},
	}
	for _, part := range parts {
		if *only == "" || slices.Contains(strings.Split(*only, ","), part.name) {
			part.run()
		}
	}
	startTable("Targets", "Measure", "Target", "Measured", "Met")
	for _, target := range b.targets {
		printRow(target...)
	}
}

func (b *bench) target(measure, target, measured string, met bool) {
	verdict := "**no**"
	if met {
		verdict = "yes"
	}
	b.targets = append(b.targets, []string{measure, target, measured, verdict})
}

func startTable(title string, columns ...string) {
	fmt.Printf("\n## %s\n\n", title)
	printRow(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func printRow(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }
