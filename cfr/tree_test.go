package cfr_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tmecor/cfr"
	"tmecor/seqform"
	"tmecor/tbdag"
)

// node is one path to a vertex: a node of the DAG's unfolding, with regrets of its own.
type node struct {
	vertex            tbdag.Vertex
	children          []*node
	regrets, strategy []float64
	spread            float64
}

// treeCFR is textbook CFR for one team on its unfolded DAG.
type treeCFR struct {
	algorithm cfr.Algorithm
	dag       *tbdag.DAG
	root      *node
	nodes     int
	// weights is by sequence; flowSums is by the DAG's edge.
	weights, flowSums []float64
	totalWeight       float64
}

func newTreeCFR(algorithm cfr.Algorithm, dag *tbdag.DAG, tree *seqform.Tree) *treeCFR {
	c := &treeCFR{algorithm: algorithm, dag: dag}
	c.weights, c.flowSums = make([]float64, tree.NumSequences()), make([]float64, dag.NumEdges())
	c.root = c.unfold(tbdag.Root)
	c.play(c.root, 1, 0)
	return c
}

func (c *treeCFR) unfold(v tbdag.Vertex) *node {
	c.nodes++
	n := &node{vertex: v}
	for _, child := range c.dag.Children(v) {
		n.children = append(n.children, c.unfold(child))
	}
	n.regrets = make([]float64, len(n.children))
	n.strategy = proportional(n.regrets)
	return n
}

func (c *treeCFR) step(t float64, utility []float64) {
	c.observe(c.root, t, utility)
	weight := map[cfr.Algorithm]float64{
		cfr.RegretMatching: 1, cfr.MultiplicativeWeights: 1, cfr.RegretMatchingPlus: t, cfr.Discounted: t * t, cfr.PredictivePlus: t * t,
	}[c.algorithm]
	clear(c.weights)
	c.totalWeight += weight
	c.play(c.root, 1, weight)
}

// observe returns what a subtree earned, and what its new strategy would have.
func (c *treeCFR) observe(n *node, t float64, utility []float64) (earned, predicted float64) {
	values, predictions := make([]float64, len(n.children)), make([]float64, len(n.children))
	for i, child := range n.children {
		values[i], predictions[i] = c.observe(child, t, utility)
	}
	switch c.dag.Kind(n.vertex) {
	case tbdag.Terminal:
		earned = utility[c.dag.Sequence(n.vertex)] + floats.Sum(values)
		return earned, earned
	case tbdag.Sum:
		return floats.Sum(values), floats.Sum(predictions)
	}
	earned = floats.Dot(n.strategy, values)
	c.update(n, t, advantages(n.strategy, values), advantages(n.strategy, predictions))
	return earned, floats.Dot(n.strategy, predictions)
}

// advantages returns each action's value less the strategy's, exactly 0 if all tie.
func advantages(strategy, values []float64) []float64 {
	result := make([]float64, len(values))
	for i := range values {
		for j := range values {
			result[i] += strategy[j] * (values[i] - values[j])
		}
	}
	return result
}

func (c *treeCFR) update(n *node, t float64, regrets, predictedRegrets []float64) {
	floats.Add(n.regrets, regrets)
	switch c.algorithm {
	case cfr.RegretMatchingPlus, cfr.PredictivePlus:
		scaleBySign(n.regrets, 1, 0)
	case cfr.Discounted:
		scaleBySign(n.regrets, math.Pow(t, 1.5)/(math.Pow(t, 1.5)+1), 0.5)
	}
	scores := slices.Clone(n.regrets)
	switch c.algorithm {
	case cfr.PredictivePlus:
		floats.Add(scores, predictedRegrets)
	case cfr.MultiplicativeWeights:
		n.spread = max(n.spread, floats.Norm(regrets, math.Inf(1)))
		for i := 0; i < len(scores) && n.spread > 0; i++ {
			scores[i] = math.Exp(math.Sqrt(math.Log(float64(len(scores)))/t) * scores[i] / n.spread)
		}
	}
	n.strategy = proportional(scores)
}

func scaleBySign(numbers []float64, positive, negative float64) {
	for i, x := range numbers {
		numbers[i] = positive*max(x, 0) + negative*min(x, 0)
	}
}

// proportional plays in proportion to the positive scores, or else uniformly.
func proportional(scores []float64) []float64 {
	strategy := slices.Clone(scores)
	if scaleBySign(strategy, 1, 0); floats.Sum(strategy) == 0 {
		floats.AddConst(1, strategy)
	}
	total := floats.Sum(strategy)
	for i := range strategy {
		strategy[i] /= total
	}
	return strategy
}

func (c *treeCFR) play(n *node, reach, weight float64) {
	kind := c.dag.Kind(n.vertex)
	if kind == tbdag.Terminal {
		c.weights[c.dag.Sequence(n.vertex)] += reach
	}
	for i, child := range n.children {
		flow := reach
		if kind == tbdag.Decision {
			flow *= n.strategy[i]
			c.flowSums[int(c.dag.FirstEdge[n.vertex])+i] += weight * flow
		}
		c.play(child, flow, weight)
	}
}
