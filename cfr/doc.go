// Package cfr runs counterfactual regret minimisation on two teams' belief DAGs
// (the paper's DAG-CFR), in floating point.
//
// Each decision has its own local regret minimiser. An iteration updates Max
// against Min's current strategy, then Min against Max's new one. Values pass up
// a DAG a layer at a time, on all cores; each is computed by one core alone, so
// the iterates do not depend on their number. Flow then passes down, only where
// there is any.
//
// Utilities and bounds are in the scaled units of [seqform.Matrix];
// [seqform.Form.Unit] converts them to payoffs.
package cfr
