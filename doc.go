// Package tmecor computes the exact value of two-team zero-sum extensive-form
// games, and proves it.
//
// The value is that of the team max-min equilibrium with correlation: each team
// may agree on a random joint plan before play, but its members cannot
// communicate afterwards. Equally, it is the mixed Nash value of a two-player
// game with imperfect recall.
//
// Make a game with [tmecor/game.Builder], read one with [tmecor/game/format.Read]
// or take one from [tmecor/game/family]; seat its teams with
// [tmecor/game.NewMatch]; then call [Solve]. [tmecor/verify.Check] checks the
// result's certificate without using any of the solver.
package tmecor
