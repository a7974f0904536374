// Package exact solves linear programs with integer data in exact rational arithmetic.
//
// A [Problem] is
//
//	minimise c·x  subject to  A x - s = b,
//
// where each x_j is free or at least 0, and each slack s_i is at least 0 (an inequality) or fixed at 0 (an equation).
// Columns and slacks together are the variables. A basis names as many variables as there are rows; the others are 0.
// Its dual solution y makes the reduced cost c_j - (Aᵀy)_j of each basic column 0, and likewise y_i, which is
// the reduced cost of slack i.
//
// [Lift] finds a basis's two solutions: it factorises the basis modulo a prime, extends the solution one digit at
// a time (Dixon's method), recovers fractions from the digits, and checks them against the equations. [LiftIndependent]
// does the same for equations of any shape and rank.
//
// [Solve] finds an optimal basis. A floating-point [Guide] proposes one. While that is not exactly optimal, the guide
// is given the problem again, magnified around the remaining error (iterative refinement). Where that fails, or the
// entries differ too much in size for it, a simplex method in long floats takes over. Exact pivots finish whatever
// is left. Floats only ever choose which basis to try next.
//
// The big.Int values in problems and solutions are shared, and must never be modified.
package exact
