package ldl

import (
	"math"
	"slices"

	"tmecor/internal/parallel"
)

// A row's domain is one of these, or a number above them.
const (
	// dense rows have very many neighbours. They go last anyway, and would be scanned at every step.
	dense int32 = iota - 1
	// unplaced is 0, for a row of which nothing is known.
	unplaced
	separator
)

// Domains returns a domain for each row of the matrix that was analysed: its part, or the separator for the trunk.
func (f *Factor) Domains() []int32 {
	domains := make([]int32, len(f.Order))
	for i := range f.Parts {
		p := &f.Parts[i]
		for _, row := range f.Order[p.First:p.End] {
			domains[row] = separator + int32(len(f.Parts)-1-i)
		}
	}
	return domains
}

// MinimumDegree returns an order that causes little fill, or false if factorising would take
// over the given number of multiplications.
//
// It takes, and overwrites, the Domains of a similar matrix, with 0 for the new rows. The domains are
// ordered side by side, and then the rows that separate them. On Leduc poker that is two or
// three times as fast on two cores, and makes the factor about a twentieth dearer.
func MinimumDegree(m *Matrix, domains []int32, limit float64, pool *parallel.Pool) (all Ordering, ok bool) {
	d := dissect(m, domains)
	inner := d.members[separator+1-dense:]
	orders, cliques, costs := make([]Ordering, len(inner)), make([][][]int32, len(inner)), make([]float64, len(inner))
	pool.Each(len(inner), func(i int) { orders[i], cliques[i], costs[i] = d.orderDomain(inner[i], limit) })
	for _, cost := range costs {
		limit -= cost
	}
	if limit < 0 {
		return all, false
	}
	last, cost := d.orderSeparator(slices.Concat(cliques...), limit)
	if cost > limit {
		return all, false
	}
	for _, order := range append(orders, last, Ordering{d.members[0], make([]int32, len(d.members[0]))}) {
		all.Rows, all.Heights = append(all.Rows, order.Rows...), append(all.Heights, order.Heights...)
	}
	return all, true
}

// dissection divides a matrix's rows into domains, between which there are no entries.
type dissection struct {
	*Matrix
	domains []int32
	// members lists each domain's rows, from dense on, and places holds each row's place in its list.
	members [][]int32
	places  []int32
}

func dissect(m *Matrix, domains []int32) *dissection {
	d := &dissection{Matrix: m, domains: domains, places: make([]int32, m.Size())}
	most := int32(10 * math.Sqrt(float64(m.Size())))
	for i := range int32(m.Size()) {
		if d.degree(i) > most {
			domains[i] = dense
		}
	}
	d.spread()
	d.separate()
	d.members = make([][]int32, max(slices.Max(domains), separator)+1-dense)
	for i, domain := range domains {
		members := &d.members[domain-dense]
		d.places[i], *members = int32(len(*members)), append(*members, int32(i))
	}
	return d
}

func (d *dissection) degree(i int32) int32 { return d.Start[i+1] - d.Start[i] }

func (d *dissection) neighbours(i int32) []int32 { return d.Index[d.Start[i]:d.Start[i+1]] }

// spread gives each unknown row the domain that is nearest.
func (d *dissection) spread() {
	var queue []int32
	for i, domain := range d.domains {
		if domain > separator {
			queue = append(queue, int32(i))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, j := range d.neighbours(queue[0]) {
			if d.domains[j] == unplaced {
				d.domains[j], queue = d.domains[queue[0]], append(queue, j)
			}
		}
	}
}

// separate moves an end of each entry between domains to the separator, and the rows that have none.
func (d *dissection) separate() {
	for i := range int32(d.Size()) {
		if d.domains[i] == unplaced {
			d.domains[i] = separator
		}
		for _, j := range d.neighbours(i) {
			if d.domains[i] > separator && d.domains[j] > separator && d.domains[i] != d.domains[j] && d.degree(i) >= d.degree(j) {
				d.domains[i] = separator
			}
		}
	}
}

// orderDomain orders a domain's rows, and returns the cliques that they leave in the separator, by place.
func (d *dissection) orderDomain(rows []int32, limit float64) (order Ordering, cliques [][]int32, cost float64) {
	graph, firstHeld := &Matrix{Start: []int32{0}}, int32(len(rows))
	// The separator's rows that border on the domain follow its own.
	var border []int32
	var inward [][]int32
	numbers := make([]int32, len(d.members[separator-dense]))
	for place, i := range rows {
		for _, j := range d.neighbours(i) {
			number := d.places[j]
			switch d.domains[j] {
			case dense:
				continue
			case separator:
				if numbers[number] == 0 {
					numbers[number] = firstHeld + int32(len(border))
					border, inward = append(border, number), append(inward, nil)
				}
				number = numbers[number]
				inward[number-firstHeld] = append(inward[number-firstHeld], int32(place))
			}
			graph.Index = append(graph.Index, number)
		}
		graph.addRow(nil)
	}
	for _, neighbours := range inward {
		graph.addRow(neighbours)
	}
	o := newOrderer(graph, firstHeld)
	if o.run(limit); o.cost > limit {
		return order, nil, o.cost
	}
	cliques = o.cliques()
	for _, clique := range cliques {
		for k, i := range clique {
			clique[k] = border[i-firstHeld]
		}
	}
	for k, i := range o.Rows {
		o.Rows[k] = rows[i]
	}
	return o.Ordering, cliques, o.cost
}

// orderSeparator orders the rows that the domains leave. A variable stands in for each clique, and goes first.
func (d *dissection) orderSeparator(cliques [][]int32, limit float64) (order Ordering, cost float64) {
	rows := d.members[separator-dense]
	firstStandIn, standIns := int32(len(rows)), make([][]int32, len(rows))
	for c, clique := range cliques {
		for _, place := range clique {
			standIns[place] = append(standIns[place], firstStandIn+int32(c))
		}
	}
	graph := &Matrix{Start: []int32{0}}
	for place, i := range rows {
		for _, j := range d.neighbours(i) {
			if d.domains[j] == separator {
				graph.Index = append(graph.Index, d.places[j])
			}
		}
		graph.addRow(standIns[place])
	}
	for _, clique := range cliques {
		graph.addRow(clique)
	}
	o := newOrderer(graph, int32(graph.Size()))
	for c := range int32(len(cliques)) {
		o.eliminate(firstStandIn + c)
	}
	o.cost = 0
	o.run(limit)
	for k, i := range o.Rows {
		if i < firstStandIn {
			order.Rows, order.Heights = append(order.Rows, rows[i]), append(order.Heights, o.Heights[k])
		}
	}
	return order, o.cost
}

// addRow ends a row of a graph, which has no values, with some more columns.
func (m *Matrix) addRow(columns []int32) {
	m.Index = append(m.Index, columns...)
	m.Start = append(m.Start, int32(len(m.Index)))
}
