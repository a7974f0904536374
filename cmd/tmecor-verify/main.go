// Command tmecor-verify checks a tmecor certificate. It contains no solver.
package main

import (
	"fmt"
	"os"
	"slices"

	"tmecor/cmd/internal/cli"
)

const program = "tmecor-verify"

func main() {
	if slices.Equal(os.Args[1:], []string{"--version"}) {
		fmt.Println(program, cli.Version())
		return
	}
	os.Exit(cli.Verify(program).Run(program, os.Args[1:]))
}
