package cli

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"tmecor/verify"
)

// Verify returns the command that checks a certificate, for a program that is
// called as invocation.
func Verify(invocation string) Command {
	return Command{
		Name:      "verify",
		Arguments: "GAME CERT",
		MinArgs:   2,
		MaxArgs:   2,
		Summary:   "Check a certificate against its game",
		Details: GameHelp + `

The checker trusts nothing in the certificate and uses no floating point. The teams default to
the certificate's. It exits 0 if the certificate is accepted, whether it proves the value or only
an interval, 1 if it is refused, and 2 if it cannot be read.`,
		Examples: []string{invocation + " 3K4 3K4.cert", invocation + " game.efg game.cert --min 3,4 --json"},
		Setup:    setupVerify,
	}
}

type verifyJSON struct {
	Game string `json:"game"`
	Bounds
	Proved  bool  `json:"proved"`
	Min     []int `json:"min"`
	Hostile bool  `json:"hostile"`
}

func setupVerify(flags *pflag.FlagSet) Action {
	gameFlags := AddGameFlags(flags)
	asJSON := AddJSONFlag(flags)
	return func(ctx context.Context, args []string) error {
		certificate, err := ReadCertificate(args[1])
		if err != nil {
			return err
		}
		match, err := gameFlags.MatchFor(ctx, args[0], certificate)
		if err != nil {
			return err
		}
		result, err := verify.Check(ctx, match, certificate)
		if err != nil {
			return fmt.Errorf("%s: %w", args[1], err)
		}
		if result.Lower == nil && result.Upper == nil {
			return fmt.Errorf("%s holds strategies but claims no bound; tmecor check scores it", args[1])
		}
		bounds := NewBounds(result.Lower, result.Upper)
		proved := bounds.Value != ""
		if *asJSON {
			return PrintJSON(verifyJSON{args[0], bounds, proved, append([]int{}, match.Teams().Min...), match.Teams().Hostile})
		}
		PrintMatch(args[0], match)
		PrintBounds(result.Lower, result.Upper)
		if proved {
			PrintField("accepted", "the certificate proves this value")
		} else {
			PrintField("accepted", "the certificate proves these bounds, but not the value")
		}
		return nil
	}
}
