// Package cli holds what the tmecor and tmecor-verify programs share: running a
// command, loading a game, and printing results. It imports no solver, so the
// stand-alone checker stays small and statically linked.
package cli
