// Package tbdag builds a team's belief DAG, whose flows are exactly the team's
// correlated strategies.
//
// A belief is a set of decision points that the team may be at, connected
// through the later infosets they share. A Decision vertex stands for a belief
// and prescribes for one of its infosets; each action leads to what the team may
// then observe. A Sum vertex passes its flow on to all of its children: beliefs
// that no longer interact, and sequences that have ended. A Terminal vertex
// stands for a sequence, and its flow is the probability that the team plays it.
//
// Four things keep the DAG small. Infosets are prescribed one at a time, with a
// split into components after each. An infoset whose action the team sees is
// asked as a chain of yes-or-no questions (the paper's branching-factor
// reduction). Only sequences with no move after them get an edge from a belief;
// they hand their flow back up to earlier sequences. Equal sums are shared.
//
// Vertices are numbered so that every edge leads to a higher number.
package tbdag
