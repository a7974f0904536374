package cfr

import (
	"slices"

	"tmecor/internal/memory"
	"tmecor/internal/parallel"
	"tmecor/tbdag"
)

// itemsPerPiece is the least run of vertices worth another core's time.
const itemsPerPiece = 512

// worth is what a vertex earns under the strategy just played, and what it is
// predicted to earn under the next.
type worth struct{ observed, predicted float64 }

// action is a local minimiser's state for one edge.
type action struct{ regret, probability float64 }

// learner is one team's regret minimiser: the pass up its DAG.
type learner struct {
	algorithm Algorithm
	dag       *tbdag.DAG
	layers    []tbdag.Layer
	iteration float64

	actions []action
	worths  []worth
	// spread is each decision's largest one-step regret, for multiplicative weights.
	spread []float64
	// utilities holds each sequence's utility, which the opponent's player fills.
	utilities []float64

	// kernels are by kind of layer. They are bound once, so that an iteration
	// allocates nothing.
	kernels [3]func(first, end int)
}

func newLearner(algorithm Algorithm, dag *tbdag.DAG) *learner {
	l := &learner{
		algorithm: algorithm,
		dag:       dag,
		layers:    independentLayers(dag),
		actions:   memory.Large[action](dag.NumEdges()),
		worths:    memory.Large[worth](dag.NumVertices()),
	}
	l.kernels[tbdag.Terminal], l.kernels[tbdag.Sum] = l.valueTerminals, l.addChildren
	switch algorithm {
	case PredictivePlus:
		l.kernels[tbdag.Decision] = l.predictAndMatch
	case MultiplicativeWeights:
		l.kernels[tbdag.Decision], l.spread = l.reweight, make([]float64, dag.NumVertices())
	default:
		l.kernels[tbdag.Decision] = l.discountAndMatch
	}
	for _, layer := range l.layers {
		for v := layer.First; layer.Kind == tbdag.Decision && v < layer.End; v++ {
			actions, _ := l.choice(int(v))
			normalise(actions, 0)
		}
	}
	return l
}

// independentLayers cuts the terminals into layers too, so that no edge joins
// two vertices of any one.
func independentLayers(dag *tbdag.DAG) []tbdag.Layer {
	layers := slices.Clone(dag.Layers)
	terminals := layers[len(layers)-1]
	firstChild := terminals.End
	for v := terminals.First; v < terminals.End; v++ {
		if v == firstChild {
			layers[len(layers)-1].End = v
			layers, firstChild = append(layers, tbdag.Layer{Kind: tbdag.Terminal, First: v, End: terminals.End}), terminals.End
		}
		for _, c := range dag.Children(v) {
			firstChild = min(firstChild, c)
		}
	}
	return layers
}

// learn uses the utilities up, and updates every decision's regrets and strategy.
func (l *learner) learn(pool *parallel.Pool) {
	l.iteration++
	for _, layer := range slices.Backward(l.layers) {
		pool.Run(int(layer.First), int(layer.End), itemsPerPiece, l.kernels[layer.Kind])
	}
}

func (l *learner) valueTerminals(first, end int) {
	for v := tbdag.Vertex(first); v < tbdag.Vertex(end); v++ {
		s := l.dag.Sequence(v)
		value := l.utilities[s]
		l.utilities[s] = 0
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
