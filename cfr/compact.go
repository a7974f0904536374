package cfr

import (
	"slices"

	"tmecor/seqform"
	"tmecor/tbdag"
)

// compact is predictive CFR+ on a polytope. Nearly all of a restricted DAG is
// play without a choice, which its polytope has substituted out, so an iteration
// here is several times cheaper than one on that DAG.
type compact struct {
	rows      []tbdag.Row
	columnOf  []tbdag.Column // by edge
	columns   []tbdag.Column
	actions   []action
	worths    []worth
	flow      []float64
	flowSums  []float64
	payoffEnd []int32
	payoffs   []payoff
}

type payoff struct {
	opposing tbdag.Column
	amount   float64
}

func newCompact(own, opposing *tbdag.Polytope, matrix *seqform.Matrix) *compact {
	size := len(own.Implied)
	c := &compact{
		rows:     own.Rows,
		columnOf: own.Action,
		actions:  make([]action, size),
		worths:   make([]worth, size),
		flow:     make([]float64, size),
		flowSums: make([]float64, size),
	}
	// position is one past where the current column's entry for an opposing one is.
	position := make([]int, len(opposing.Implied))
	for column, sequences := range own.Sequences() {
		start := len(c.payoffs)
		for _, s := range sequences {
			for i, t := range matrix.Row(s) {
				other := opposing.Sequence[t]
				if other == tbdag.NoColumn {
					continue
				}
				if position[other] <= start {
					c.payoffs = append(c.payoffs, payoff{opposing: other})
					position[other] = len(c.payoffs)
				}
				c.payoffs[position[other]-1].amount += matrix.Scaled(s, i)
			}
		}
		c.payoffEnd = append(c.payoffEnd, int32(len(c.payoffs)))
		c.columns = append(c.columns, tbdag.Column(column))
	}
	return c
}

// load takes the state of each edge's action, makes each row's probabilities add
// up to 1, and plays them.
func (c *compact) load(byEdge []action) {
	for e, column := range c.columnOf {
		if column != tbdag.NoColumn {
			c.actions[column] = byEdge[e]
		}
	}
	for _, row := range c.rows {
		actions := c.actions[row.First:row.End]
		total := 0.0
		for _, a := range actions {
			total += a.probability
		}
		normalise(actions, total)
	}
	c.play(0)
}

// store writes the actions' state back.
func (c *compact) store(byEdge []action) {
	for e, column := range c.columnOf {
		if column != tbdag.NoColumn {
			byEdge[e] = c.actions[column]
		}
	}
}

// work is about what an iteration costs, in edges of a DAG.
func (c *compact) work() int { return 2*len(c.flow) + len(c.payoffs)/4 }

func (c *compact) learn(opposing []float64) {
	worths, start := c.worths, int32(0)
	for column, end := range c.payoffEnd {
		utility := 0.0
		for _, p := range c.payoffs[start:end] {
			utility += p.amount * opposing[p.opposing]
		}
		worths[column], start = worth{utility, utility}, end
	}
	for r := range slices.Backward(c.rows) {
		row := &c.rows[r]
		first, end := row.First, row.End
		w := worths[first]
		if end-first == 2 {
			w = predictAndMatchPair(&c.actions[first], &c.actions[first+1], w, worths[first+1])
		} else if end-first > 2 {
			w = predictAndMatchMany(c.actions[first:end], c.columns[first:end], worths)
		}
		for _, column := range row.Inflow {
			worths[column].observed += w.observed
			worths[column].predicted += w.predicted
		}
	}
}

func (c *compact) play(weight float64) {
	flow := c.flow
	flow[0] = 1
	c.flowSums[0] += weight
	for r := 1; r < len(c.rows); r++ {
		row := &c.rows[r]
		inflow := 0.0
		for _, column := range row.Inflow {
			inflow += flow[column]
		}
		for column := row.First; column < row.End; column++ {
			flow[column] = inflow * c.actions[column].probability
			c.flowSums[column] += weight * flow[column]
		}
	}
}

// average returns the mean flow at each of the given columns.
func (c *compact) average(columns []tbdag.Column) []float64 {
	flows := make([]float64, len(columns))
	for i, column := range columns {
		if column != tbdag.NoColumn {
			flows[i] = c.flowSums[column] / c.flowSums[0]
		}
	}
	return flows
}
