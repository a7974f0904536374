// Package cfr runs counterfactual regret minimisation on two teams' belief DAGs
// (the paper's DAG-CFR), in floating point.
//
// Each decision has its own local regret minimiser. An iteration updates Max
// against Min's current strategy, then Min against Max's new one. Values pass up
// a DAG a layer at a time, on all cores. Flow then passes down on two, only where
// there is any. The iterates do not depend on the number of cores.
//
// [Pruned] is a much cheaper variant with no guarantee, which guides exact solves.
//
// Utilities and bounds are in the scaled units of [seqform.Matrix];
// [seqform.Form.Unit] converts them to payoffs.
package cfr
