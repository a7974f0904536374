package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/pflag"
)

// Command is one thing a program does.
type Command struct {
	Name string
	// Arguments is the synopsis after the name, such as "GAME CERT".
	Arguments string
	// MinArgs and MaxArgs bound the number of arguments.
	MinArgs, MaxArgs int
	Summary          string
	Details          string
	Examples         []string
	// Setup declares the flags and returns what to run once they are parsed.
	Setup func(flags *pflag.FlagSet) Action
}

// Action runs a command on its arguments.
type Action func(ctx context.Context, args []string) error

// Run parses the arguments, runs the command and returns the exit status.
// Invocation is how the user calls the command, such as "tmecor solve".
func (c Command) Run(invocation string, args []string) int {
	flags := pflag.NewFlagSet(invocation, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	action := c.Setup(flags)
	err := flags.Parse(args)
	if errors.Is(err, pflag.ErrHelp) {
		c.printHelp(invocation, flags)
		return ExitDone
	}
	if err == nil && (flags.NArg() < c.MinArgs || flags.NArg() > c.MaxArgs) {
		err = fmt.Errorf("wrong number of arguments (%d)", flags.NArg())
	}
	if err != nil {
		return Report(fmt.Errorf("%w\nusage: %s %s [flags]; see --help", err, invocation, c.Arguments))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second interrupt kills the program, should winding down take too long.
	context.AfterFunc(ctx, stop)
	return Report(action(ctx, flags.Args()))
}

func (c Command) printHelp(invocation string, flags *pflag.FlagSet) {
	fmt.Printf("%s.\n\nUsage:\n  %s\n", c.Summary, strings.Join(strings.Fields(invocation+" "+c.Arguments+" [flags]"), " "))
	if c.Details != "" {
		fmt.Printf("\n%s\n", c.Details)
	}
	if flags.HasFlags() {
		fmt.Printf("\nFlags:\n%s", flags.FlagUsagesWrapped(100))
	}
	fmt.Printf("\nExamples:\n  %s\n", strings.Join(c.Examples, "\n  "))
}

// release is set by the linker in release archives.
var release string

// Version returns the program's version.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "(devel)" && info.Main.Version != "" {
		return info.Main.Version
	}
	return "devel"
}
