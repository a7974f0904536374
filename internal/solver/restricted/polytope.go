// Package restricted is the game in which each team keeps to a partial belief DAG:
// its flow constraints, and regret minimisation and Newton's method on them.
package restricted

import (
	"math/big"
	"slices"

	"tmecor/internal/parallel"
	"tmecor/internal/solver/belief"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// Polytope is the flow constraints of a snapshot, with play that has no choice
// substituted out. That is nearly all of a partial DAG.
//
// Action is by the snapshot's edge. A row's Vertex names what it stands for, in a
// way that outlasts the snapshot: a belief, or minus 1 minus a sequence.
type Polytope struct {
	tbdag.Polytope
	Snapshot *belief.Snapshot
	// Paid lists the sequences that have a column.
	Paid []seqform.Sequence
	// blockRows holds the first row of the trunk and of each block, and then the number of rows.
	blockRows []int32
	// writers are kept for their memory.
	writers []writer
}

// NewPolytope writes out the constraints of a Partial as it stands. Previous, unless
// nil, gives up its Sequence, which is as long as the whole tree.
func NewPolytope(partial *belief.Partial, previous *Polytope, pool *parallel.Pool) *Polytope {
	s := partial.Snapshot()
	p := &Polytope{Snapshot: s}
	p.Action = make([]tbdag.Column, len(s.Edges))
	if previous == nil {
		p.Sequence = slices.Repeat([]tbdag.Column{tbdag.NoColumn}, s.Tree.NumSequences())
		p.writers = make([]writer, len(s.Blocks))
	} else {
		p.Sequence, p.writers, previous.Sequence, previous.writers = previous.Sequence, previous.writers, nil, nil
		pool.Each(len(p.writers), func(block int) { p.writers[block].forget(p.Sequence) })
	}
	inflowOf, trunk := make([]list, len(s.Beliefs)), &p.writers[belief.Trunk]
	trunk.begin(p, inflowOf, nil)
	trunk.addRoot()
	trunk.addBlock(belief.Trunk)
	pool.Each(len(p.writers)-1, func(i int) {
		w := &p.writers[belief.Trunk+1+i]
		w.begin(p, inflowOf, trunk)
		w.addBlock(belief.Trunk + 1 + i)
	})

	starts := make([]sizes, len(p.writers)+1)
	for block := range p.writers {
		starts[block+1] = starts[block].after(&p.writers[block])
	}
	total := starts[len(p.writers)]
	p.Rows, p.Implied, p.Paid = make([]tbdag.Row, total.rows), make([]bool, total.columns), make([]seqform.Sequence, total.paid)
	inflows := make([]tbdag.Column, total.inflows)
	pool.Each(len(p.writers), func(block int) { p.writers[block].finish(block, starts[block], inflows) })
	for _, start := range starts {
		p.blockRows = append(p.blockRows, int32(start.rows))
	}
	return p
}

// Round returns an exact flow near the given flows of the columns.
func (p *Polytope) Round(flows []float64) (*tbdag.Flow, error) {
	dag, original := tbdag.FromSnapshot(p.Snapshot)
	weights := make([]float64, len(original))
	for e, edge := range original {
		if len(p.Action) > 0 && p.Action[edge] != tbdag.NoColumn {
			weights[e] = max(flows[p.Action[edge]], 0)
		}
	}
	return dag.Round(weights)
}

// Flow checks exact flows of the columns, numerators over total, against the DAG itself.
func (p *Polytope) Flow(numerators []*big.Int, total *big.Int) (*tbdag.Flow, error) {
	dag, original := tbdag.FromSnapshot(p.Snapshot)
	return tbdag.NewFlow(dag, total, func(e tbdag.Edge) *big.Int { return numerators[p.Action[original[e]]] })
}

// choices visits the range of edges of each belief that has several.
func (p *Polytope) choices(visit func(first, end int32) bool) {
	first := int32(0)
	for _, end := range p.Snapshot.FirstEdge[1:] {
		if end-first > 1 && !visit(first, end) {
			return
		}
		first = end
	}
}
