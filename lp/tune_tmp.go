package lp

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

func tune(name string, def int) int { return int(tunef(name, float64(def))) }
func tunef(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return def
}

var t0 = time.Now()
var verbose = os.Getenv("V") != ""

func logf(f string, a ...any) {
	if verbose {
		fmt.Fprintf(os.Stderr, "%7.3f "+f+"\n", append([]any{time.Since(t0).Seconds()}, a...)...)
	}
}
