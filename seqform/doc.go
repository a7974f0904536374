// Package seqform reduces a match to what its teams' strategies depend on: for
// each team the tree of its joint sequences, and one sparse matrix of payoffs
// between the two.
//
// A sequence is the list of all the team's moves on the way to a node. A
// decision point is a sequence together with an infoset at which the team can
// move next; it has one child sequence for each action. With perfect recall each
// infoset has one point, and this is the usual sequence form.
//
// Infosets with one action, moves of probability zero, and points on which no
// payoff depends are left out. If a team's infosets cannot be ordered in time,
// the moves of each sequence are sorted into one fixed order.
//
// If the teams play sequence s with probability x[s] and t with probability
// y[t], the maximisers expect the sum of x[s]·A[s,t]·y[t], divided by
// [Form.Denominator].
package seqform
