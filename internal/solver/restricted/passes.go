package restricted

import "slices"

// spread turns weights into flows, in place: each row divides its inflow as they say.
func (p *Polytope) spread(weights []float64) {
	for r, row := range p.Rows {
		out, total := weights[row.First:row.End], 0.0
		for _, weight := range out {
			total += weight
		}
		inflow := p.inflow(r, weights)
		for k := range out {
			out[k] *= inflow / total
		}
	}
}

func (p *Polytope) inflow(row int, flows []float64) (inflow float64) {
	if row == 0 {
		return 1
	}
	for _, c := range p.Rows[row].Inflow {
		inflow += flows[c]
	}
	return inflow
}

// evaluate sets each row's value under the flows, and turns each column's utility into
// what it earns less than that.
func (p *Polytope) evaluate(flows, utility, values []float64) {
	for r, row := range slices.Backward(p.Rows) {
		var earned, total float64
		for c := row.First; c < row.End; c++ {
			earned, total = earned+flows[c]*utility[c], total+flows[c]
		}
		values[r] = earned / total
		for _, c := range row.Inflow {
			utility[c] += values[r]
		}
		for c := row.First; c < row.End; c++ {
			utility[c] = values[r] - utility[c]
		}
	}
}

// bestResponse returns the most that any flow earns. It spoils the utilities.
func (p *Polytope) bestResponse(utility []float64) (best float64) {
	for _, row := range slices.Backward(p.Rows) {
		best = slices.Max(utility[row.First:row.End])
		for _, c := range row.Inflow {
			utility[c] += best
		}
	}
	return best
}
