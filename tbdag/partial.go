package tbdag

import (
	"cmp"
	"slices"

	"tmecor/internal/solver/belief"
	"tmecor/seqform"
)

// FromSnapshot returns a partial DAG as a DAG, and for each edge of a decision the
// snapshot's edge. It serves this module's solver; other programs have no snapshots.
func FromSnapshot(s *belief.Snapshot) (*DAG, []int32) {
	a := assembly{
		Snapshot: s,
		dag:      &DAG{tree: s.Tree, questions: s.Questions},
		vertexOf: make([]Vertex, len(s.Beliefs)),
	}
	a.addSum(s.Start, nil)
	if s.Tree.Paid(seqform.Empty) {
		a.addEdge(newRef(sequenceRef, int(seqform.Empty)), 0, 0)
	}
	a.dag.closeLayer(Sum)

	depth := func(position int) int32 { return s.Spans[s.Asks[position]].Depth }
	positions := make([]int, len(s.Beliefs))
	for i := range positions {
		positions[i] = i
	}
	slices.SortStableFunc(positions, func(i, j int) int { return cmp.Compare(depth(i), depth(j)) })
	for len(positions) > 0 {
		count := 1
		for count < len(positions) && depth(positions[count]) == depth(positions[0]) {
			count++
		}
		a.addWave(positions[:count])
		positions = positions[count:]
	}
	a.finish()
	return a.dag, a.original
}

type assembly struct {
	*belief.Snapshot
	dag      *DAG
	vertexOf []Vertex
	original []int32
}

func (a *assembly) addEdge(child Vertex, option, original int32) {
	a.dag.Child, a.dag.options = append(a.dag.Child, child), append(a.dag.options, option)
	a.original = append(a.original, original)
}

func (a *assembly) addSum(parts []belief.Position, paid []belief.Answer) {
	a.dag.addVertex(noLabel)
	for _, part := range parts {
		a.addEdge(newRef(beliefRef, int(part)), 0, 0)
	}
	for _, answer := range paid {
		a.addEdge(newRef(sequenceRef, int(a.Sequence(answer))), 0, 0)
	}
}

// addWave adds the decisions at the given positions, and then a sum for each of their actions.
func (a *assembly) addWave(positions []int) {
	sum := Vertex(a.dag.NumVertices() + len(positions))
	for _, i := range positions {
		a.vertexOf[i] = Vertex(a.dag.NumVertices())
		a.dag.addVertex(a.Asks[i])
		for e := a.FirstEdge[i]; e < a.FirstEdge[i+1]; e++ {
			a.addEdge(sum, a.Option(belief.Position(i), e), e)
			sum++
		}
	}
	a.dag.closeLayer(Decision)
	for _, i := range positions {
		for e := a.FirstEdge[i]; e < a.FirstEdge[i+1]; e++ {
			a.addSum(a.Parts(e), a.Paid(e))
		}
	}
	a.dag.closeLayer(Sum)
}

// finish adds the terminals, and resolves every ref.
func (a *assembly) finish() {
	d := a.dag
	terminalOf := make([]Vertex, a.Tree.NumSequences())
	for e, child := range d.Child {
		switch kind, index := splitRef(child); kind {
		case beliefRef:
			d.Child[e] = a.vertexOf[index]
		case sequenceRef:
			if terminalOf[index] == Root {
				terminalOf[index] = Vertex(d.NumVertices())
				d.addVertex(int32(index))
			}
			d.Child[e] = terminalOf[index]
		}
	}
	d.closeLayer(Terminal)
}
