// Package solver finds and proves the value of a match on partial belief DAGs.
//
// Each team keeps a part of its DAG, which best responses extend. CFR on the two
// parts finds roughly which actions an equilibrium uses. Newton's method, or else
// linear programs, then find it exactly, while responses add what is still missing. The
// value is proved only when both teams' exact best responses meet.
//
// Responses come from a search over beliefs where that finishes in good time, and
// otherwise from local search, with a linear relaxation to bound them. Work is
// counted, never timed, so a solve that ends by itself always ends the same way.
package solver
