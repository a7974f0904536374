// Package highs drives the HiGHS linear and mixed-integer programming solver through its C API.
//
// The shared library is opened at run time, so nothing here needs cgo, and a program that imports the package
// still starts where HiGHS is absent. [Load] finds the library and [Install] puts one in the user's cache.
//
// [Library.Solve] solves one [Model]. A [Session] keeps a model between runs, so that each starts from the
// last one's basis. Every session runs single-threaded on an OS thread of its own, and any number may run at once.
//
// HiGHS computes in floating point and drops matrix entries below 1e-9. Its answers are a guide, never a proof.
package highs
