package cfr

import (
	"slices"

	"tmecor/internal/bitset"
	"tmecor/internal/parallel"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// itemsPerPiece is the least run of vertices worth another core's time.
const itemsPerPiece = 512

// worth is what a vertex earns under the strategy just played, and what it is
// predicted to earn under the next.
type worth struct{ observed, predicted float64 }

// action is a local minimiser's state for one edge.
type action struct{ regret, probability float64 }

// learner is one team's regret minimiser.
type learner struct {
	algorithm Algorithm
	dag       *tbdag.DAG
	payoffs   *seqform.Matrix
	iteration float64

	actions []action
	worths  []worth
	// spread is each decision's largest one-step regret, for multiplicative weights.
	spread []float64

	inflow []float64
	active bitset.Set[tbdag.Vertex]

	// weights and utility are by sequence.
	weights, utility []float64
	// The sums weigh each iterate's edge flows and sequence weights.
	flowSums, weightSums []float64
	totalWeight          float64

	// The kernels are bound once, so that an iteration allocates nothing.
	sums, decisions func(first, end int)
}

func newLearner(algorithm Algorithm, dag *tbdag.DAG, tree *seqform.Tree, payoffs *seqform.Matrix) *learner {
	l := &learner{
		algorithm:  algorithm,
		dag:        dag,
		payoffs:    payoffs,
		actions:    make([]action, dag.NumEdges()),
		worths:     make([]worth, dag.NumVertices()),
		inflow:     make([]float64, dag.NumVertices()),
		active:     bitset.New[tbdag.Vertex](dag.NumVertices()),
		weights:    make([]float64, tree.NumSequences()),
		utility:    make([]float64, tree.NumSequences()),
		flowSums:   make([]float64, dag.NumEdges()),
		weightSums: make([]float64, tree.NumSequences()),
	}
	l.sums = l.addChildren
	switch algorithm {
	case PredictivePlus:
		l.decisions = l.predictAndMatch
	case MultiplicativeWeights:
		l.decisions, l.spread = l.reweight, make([]float64, dag.NumVertices())
	default:
		l.decisions = l.discountAndMatch
	}
	for _, layer := range dag.Layers {
		for v := layer.First; layer.Kind == tbdag.Decision && v < layer.End; v++ {
			actions, _ := l.choice(int(v))
			normalise(actions, 0)
		}
	}
	l.play(0)
	return l
}

// face sets the utilities to those against the opponent's sequence weights.
func (l *learner) face(opponent *learner, weights []float64) {
	clear(l.utility)
	opponent.payoffs.Inflict(l.utility, weights)
}

// learn updates every decision's regrets and strategy from the utilities.
func (l *learner) learn(pool *parallel.Pool) {
	l.iteration++
	for _, layer := range slices.Backward(l.dag.Layers) {
		switch layer.Kind {
		case tbdag.Terminal:
			l.valueTerminals(layer)
		case tbdag.Sum:
			pool.Run(int(layer.First), int(layer.End), itemsPerPiece, l.sums)
		case tbdag.Decision:
			pool.Run(int(layer.First), int(layer.End), itemsPerPiece, l.decisions)
		}
	}
}

func (l *learner) valueTerminals(layer tbdag.Layer) {
	for v := layer.End - 1; v >= layer.First; v-- {
		value := l.utility[l.dag.Sequence(v)]
		for _, c := range l.dag.Children(v) {
			value += l.worths[c].observed
		}
		l.worths[v] = worth{value, value}
	}
}

func (l *learner) addChildren(first, end int) {
	worths, firstEdge, child := l.worths, l.dag.FirstEdge, l.dag.Child
	for v := first; v < end; v++ {
		var sum worth
		for _, c := range child[firstEdge[v]:firstEdge[v+1]] {
			sum.observed += worths[c].observed
			sum.predicted += worths[c].predicted
		}
		worths[v] = sum
	}
}

// play sends the flow of the current strategy down the DAG, sets the sequence
// weights, and adds the iterate to the average with the given weight.
func (l *learner) play(weight float64) {
	clear(l.weights)
	l.totalWeight += weight
	inflow, active, firstEdge, child := l.inflow, l.active, l.dag.FirstEdge, l.dag.Child
	inflow[tbdag.Root] = 1
	active.Add(tbdag.Root)
	for _, layer := range l.dag.Layers {
		for v := active.Next(layer.First, layer.End); v < layer.End; v = active.Next(v+1, layer.End) {
			flow := inflow[v]
			inflow[v] = 0
			if layer.Kind == tbdag.Terminal {
				l.weights[l.dag.Sequence(v)] = flow
				l.weightSums[l.dag.Sequence(v)] += weight * flow
			}
			for e := firstEdge[v]; e < firstEdge[v+1]; e++ {
				amount := flow
				if layer.Kind == tbdag.Decision {
					if amount *= l.actions[e].probability; amount == 0 {
						continue
					}
					l.flowSums[e] += weight * amount
				}
				inflow[child[e]] += amount
				active.Add(child[e])
			}
		}
	}
	clear(active)
}
