package main

import (
	"fmt"
	"math"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"tmecor"
)

// progressInterval is as often as anyone can read a line.
const progressInterval = 100 * time.Millisecond

// showProgress returns a listener that keeps one line up to date on standard
// error, and a function that clears it. The listener is nil off a terminal.
func showProgress(title string) (listener func(tmecor.Progress), finish func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil, func() {}
	}
	bar := progressbar.NewOptions(-1,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(title),
		progressbar.OptionSetSpinnerChangeInterval(progressInterval),
		progressbar.OptionThrottle(progressInterval),
		progressbar.OptionClearOnFinish(),
	)
	listener = func(p tmecor.Progress) {
		line := fmt.Sprintf("%s: %s, %d edges", title, p.Stage, p.Edges)
		if !math.IsNaN(p.Gap) {
			line += fmt.Sprintf(", gap %.1e", p.Gap)
		}
		bar.Describe(line)
	}
	return listener, func() { _ = bar.Finish() } // Nothing depends on the display.
}
