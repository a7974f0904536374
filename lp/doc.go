// Package lp finds the exact saddle point of a match over its teams' flow polytopes.
//
// Let Fx = f, x ≥ 0 be Max's flow constraints and Gy = g, y ≥ 0 be Min's, and let
// A be the payoffs between them. Dualising Min's problem gives the linear program
//
//	minimise g·w  subject to  Fx = f,  Gᵀw + Aᵀx ≥ 0,  x ≥ 0,
//
// whose optimum is minus the value, and whose duals are Min's flows y.
//
// [Solve] works on restricted polytopes. It solves the program in floating point,
// adds the actions of better responses, and repeats. When floating point sees
// nothing better, it lifts the basis to rationals, checks that both flows are
// exactly feasible, and computes each side's exact best response. Only their
// meeting proves a value; if they do not meet, their actions join the program.
package lp
