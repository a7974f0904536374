package oracle

import (
	"log"
	"os"
	"strconv"
)

var logging = os.Getenv("OLOG") != ""

func logf(f string, a ...any) {
	if logging {
		log.SetFlags(log.Lmicroseconds)
		log.Printf(f, a...)
	}
}
func count(c choices) (n int) {
	for _, a := range c {
		if a < 0 {
			n++
		}
	}
	return
}
func tune(name string, def int) int {
	if v, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return v
	}
	return def
}
