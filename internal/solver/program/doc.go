// Package program writes the saddle-point program that [tmecor/lp] describes, and
// solves it: within a trust region, from the last program's basis, and exactly, at a
// vertex or near an interior point.
package program
