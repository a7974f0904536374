package main

import (
	"os"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"tmecor/lp/highs"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"tmecor": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			// A script has no home folder, so it would not find the user's cache.
			if library, err := highs.Load(); err == nil {
				env.Setenv("TMECOR_HIGHS", library.Path())
			}
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "highs" {
				return false, os.ErrInvalid
			}
			_, err := highs.Load()
			return err == nil || os.Getenv("TMECOR_REQUIRE_HIGHS") != "", nil
		},
	})
}

// exits is the script command "exits STATUS PROGRAM ARGS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
