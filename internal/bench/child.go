package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"tmecor"
	"tmecor/game"
	"tmecor/game/format"
	"tmecor/internal/files/textio"
	"tmecor/internal/testkit/fieldgames"
	"tmecor/lp"
	"tmecor/lp/highs"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// spreadDigits is the number of powers of ten that a "spread" or "vast" game's payoffs span.
const spreadDigits = 30

// child runs this program again, for work that takes memory. A process's peak
// starts from its parent's, so the one that measures must stay small.
func (b *bench) child(limit time.Duration, args ...string) measurement {
	self, err := os.Executable()
	b.must(err)
	return measure(limit, nil, append([]string{self}, args...)...)
}

func runChild(args []string) error {
	switch {
	case len(args) >= 4 && args[0] == "write":
		return writeFieldGame(args[1], args[2], args[3:])
	case len(args) == 3 && args[0] == "mip":
		return generateColumnsByMIP(args[1], args[2])
	}
	return fmt.Errorf("bench takes only flags, not %q", args)
}

var fieldFamilies = map[string]func(size int) *game.Match{
	"attack": fieldgames.CoordinatedAttack, "bidding": fieldgames.SimpleBidding, "bridge": fieldgames.MiniBridge,
	"hats": fieldgames.Hats, "inspection": fieldgames.Inspection, "tiger": fieldgames.DecTiger,
	"matrix": func(size int) *game.Match { return fieldgames.Matrix(size, size, 1) },
	"tall":   func(rows int) *game.Match { return fieldgames.Matrix(rows, 10, 1) },
}

// scaledFamilies change a built-in game's payoffs.
var scaledFamilies = map[string]func(*game.Match, int, uint64) *game.Match{
	"spread": fieldgames.SpreadPayoffs, "vast": fieldgames.VastPayoffs,
}

// fieldGame takes a size, or for a scaled family a built-in game and a seed.
func fieldGame(family string, parameters []string) (*game.Match, error) {
	last, err := strconv.Atoi(parameters[len(parameters)-1])
	switch {
	case err == nil && len(parameters) == 1 && fieldFamilies[family] != nil:
		return fieldFamilies[family](last), nil
	case err == nil && len(parameters) == 2 && scaledFamilies[family] != nil:
		plain, err := tmecor.Load(parameters[0], tmecor.LoadOptions{})
		if err != nil {
			return nil, err
		}
		return scaledFamilies[family](plain, spreadDigits, uint64(last)), nil
	}
	return nil, fmt.Errorf("there is no game %s %q", family, parameters)
}

func writeFieldGame(path, family string, parameters []string) error {
	match, err := fieldGame(family, parameters)
	if err != nil {
		return err
	}
	return textio.WriteFile(path, func(w io.Writer) error { return format.WriteEFG(w, match.Game, match.Teams().Min) })
}

// generateColumnsByMIP is the literature's baseline, which no flag offers.
func generateColumnsByMIP(name, minimisers string) error {
	library, err := highs.Load()
	if err != nil {
		return err
	}
	match, err := tmecor.Load(name, tmecor.LoadOptions{Min: minimisers})
	if err != nil {
		return err
	}
	ctx := context.Background()
	form, err := seqform.New(ctx, match)
	if err != nil {
		return err
	}
	dags, errs := tbdag.Build(ctx, form, tbdag.Options{Skip: [2]bool{game.Max: true}})
	if errs[game.Min] != nil {
		return errs[game.Min]
	}
	_, err = lp.Solve(ctx, form, dags, lp.Options{HiGHS: library, MIPOnly: true})
	return err
}
