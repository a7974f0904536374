package ldl

import "slices"

const none = -1

// vertex is a variable of the quotient graph, or once eliminated an element: the
// clique that its neighbours then form.
type vertex struct {
	// A variable lists its elements and then its variables. An element lists its variables.
	start, length, elements int32
	// weight counts the variables that have been merged into this one. It is 0 if this
	// one is gone, and negated while it is in the newest element.
	weight int32
	// degree bounds the weight of a variable's neighbours, and is that of an element's variables.
	degree int32
	// next and previous link variables of one degree, or of one hash.
	next, previous int32
	// follower and last give the chain of variables that are eliminated with this one.
	follower, last int32
	// held says that a variable counts as a neighbour, but is for another orderer to eliminate.
	held bool
	// eliminated tells an element from a variable that is gone.
	eliminated bool
	// outside is, past the stamp, an element's weight outside the newest. It is 0 once absorbed.
	outside int
}

// orderer finds an approximate minimum degree order (Amestoy, Davis and Duff, SIAM
// Journal on Matrix Analysis and Applications 17, 1996).
type orderer struct {
	vertices         []vertex
	lists            []int32
	byDegree, byHash []int32
	// left counts the variables that are not yet eliminated, and held those that will not be.
	least, left, held int32
	stamp             int
	Ordering
	// cost counts the multiplications of the pivots so far.
	cost float64
}

// Ordering lists a matrix's rows in an order of elimination.
type Ordering struct {
	Rows []int32
	// Heights holds about how many rows each has below it in the factor.
	Heights []int32
}

// newOrderer holds the variables from the given one on. It takes over the graph's Index.
func newOrderer(graph *Matrix, firstHeld int32) *orderer {
	n := int32(graph.Size())
	o := &orderer{
		vertices: make([]vertex, n), lists: graph.Index,
		byDegree: slices.Repeat([]int32{none}, int(n)+1), byHash: slices.Repeat([]int32{none}, hashBuckets),
		left: n, held: n - firstHeld, stamp: 2,
	}
	for i := range n {
		length := graph.Start[i+1] - graph.Start[i]
		o.vertices[i] = vertex{
			start: graph.Start[i], length: length, weight: 1, degree: length,
			follower: none, last: i, held: i >= firstHeld, outside: 1,
		}
		o.link(i)
	}
	return o
}

// run eliminates all that are not held, unless that costs over the limit.
func (o *orderer) run(limit float64) {
	for o.left > o.held && o.cost <= limit {
		for o.byDegree[o.least] == none {
			o.least++
		}
		o.eliminate(o.byDegree[o.least])
	}
}

func (o *orderer) list(v *vertex) []int32 { return o.lists[v.start : v.start+v.length] }

func (o *orderer) link(i int32) {
	v := &o.vertices[i]
	if v.held {
		return
	}
	v.previous, v.next = none, o.byDegree[v.degree]
	if v.next != none {
		o.vertices[v.next].previous = i
	}
	o.byDegree[v.degree], o.least = i, min(o.least, v.degree)
}

func (o *orderer) unlink(v *vertex) {
	if v.held {
		return
	}
	if v.next != none {
		o.vertices[v.next].previous = v.previous
	}
	if v.previous != none {
		o.vertices[v.previous].next = v.next
	} else {
		o.byDegree[v.degree] = v.next
	}
}

// emit puts a variable next in the order, with those merged into it.
func (o *orderer) emit(i int32) {
	o.vertices[i].weight = 0
	for ; i != none; i = o.vertices[i].follower {
		o.Rows = append(o.Rows, i)
		o.left--
	}
}

func (o *orderer) eliminate(pivot int32) {
	p := &o.vertices[pivot]
	o.unlink(p)
	o.emit(pivot)
	o.formElement(p)
	members := o.list(p)
	o.measureElements(members)
	for _, i := range members {
		o.update(i, pivot)
	}
	o.stamp += len(o.vertices) + 1
	for _, i := range members {
		o.mergeTwins(i)
	}
	p.length = 0
	for _, i := range members {
		if v := &o.vertices[i]; v.weight != 0 {
			v.weight = -v.weight
			v.degree = min(v.degree+p.degree, o.left) - v.weight
			o.link(i)
			members[p.length] = i
			p.length++
		}
	}
	o.lists = o.lists[:p.start+p.length]
	for k := len(o.Heights); k < len(o.Rows); k++ {
		o.Heights = append(o.Heights, p.degree+int32(len(o.Rows)-k-1))
		o.cost += multiplications(o.Heights[k])
	}
}

// formElement lists the pivot's neighbours, and absorbs its elements.
func (o *orderer) formElement(p *vertex) {
	start, list := int32(len(o.lists)), o.list(p)
	p.degree = o.gather(list[p.elements:])
	for _, e := range list[:p.elements] {
		if element := &o.vertices[e]; element.outside != 0 {
			p.degree += o.gather(o.list(element))
			element.outside = 0
		}
	}
	p.start, p.length, p.outside, p.eliminated = start, int32(len(o.lists))-start, 1, true
}

// gather adds variables to the newest element, and returns the weight that it gains.
func (o *orderer) gather(variables []int32) (weight int32) {
	for _, i := range variables {
		if v := &o.vertices[i]; v.weight > 0 {
			weight, v.weight = weight+v.weight, -v.weight
			o.unlink(v)
			o.lists = append(o.lists, i)
		}
	}
	return weight
}

// measureElements sets outside for the elements that meet the newest.
func (o *orderer) measureElements(members []int32) {
	for _, i := range members {
		v := &o.vertices[i]
		for _, e := range o.lists[v.start : v.start+v.elements] {
			element := &o.vertices[e]
			if element.outside >= o.stamp {
				element.outside += int(v.weight)
			} else if element.outside != 0 {
				element.outside = o.stamp + int(element.degree+v.weight)
			}
		}
	}
}

// hashBuckets need only be many beside an element's variables.
const hashBuckets = 1 << 10

// update tidies the list of one of the newest element's variables, and bounds its
// degree outside that element. A variable with none is eliminated at once.
func (o *orderer) update(i, pivot int32) {
	v := &o.vertices[i]
	list := o.list(v)
	var kept, degree, hash int32
	for _, e := range list[:v.elements] {
		element := &o.vertices[e]
		if element.outside > o.stamp {
			list[kept], kept, degree, hash = e, kept+1, degree+int32(element.outside-o.stamp), hash+e
		} else {
			element.outside = 0
		}
	}
	elements := kept
	for _, j := range list[v.elements:] {
		if weight := o.vertices[j].weight; weight > 0 {
			list[kept], kept, degree, hash = j, kept+1, degree+weight, hash+j
		}
	}
	if degree == 0 && !v.held {
		o.vertices[pivot].degree += v.weight
		o.emit(i)
		return
	}
	// There is room, since the list has lost the pivot or an element that it absorbed.
	list[kept] = list[elements]
	list[elements] = pivot
	v.length, v.elements, v.degree = kept+1, elements+1, min(v.degree, degree)
	v.previous = hash & (hashBuckets - 1)
	v.next, o.byHash[v.previous] = o.byHash[v.previous], i
}

// mergeTwins merges the variables in one's bucket that have the same neighbours, and empties it.
func (o *orderer) mergeTwins(member int32) {
	if o.vertices[member].weight == 0 {
		return
	}
	bucket := &o.byHash[o.vertices[member].previous]
	for i := *bucket; i != none; i = o.vertices[i].next {
		v := &o.vertices[i]
		for j := v.next; j != none && v.weight != 0; j = o.vertices[j].next {
			if twin := &o.vertices[j]; twin.weight != 0 && o.alike(v, twin) {
				v.weight, twin.weight = v.weight+twin.weight, 0
				o.vertices[v.last].follower, v.last = j, twin.last
			}
		}
	}
	*bucket = none
}

func (o *orderer) alike(a, b *vertex) bool {
	if a.held != b.held || a.length != b.length || a.elements != b.elements {
		return false
	}
	o.stamp++
	for _, i := range o.list(a) {
		o.vertices[i].outside = o.stamp
	}
	alike := !slices.ContainsFunc(o.list(b), func(i int32) bool { return o.vertices[i].outside != o.stamp })
	o.stamp++
	return alike
}

// cliques lists the variables of each element that is left.
func (o *orderer) cliques() (cliques [][]int32) {
	for e := range o.vertices {
		element := &o.vertices[e]
		if !element.eliminated || element.outside == 0 || element.length == 0 {
			continue
		}
		var clique []int32
		for _, i := range o.list(element) {
			if o.vertices[i].weight == 0 {
				continue
			}
			for ; i != none; i = o.vertices[i].follower {
				clique = append(clique, i)
			}
		}
		cliques = append(cliques, clique)
	}
	return cliques
}

// multiplications counts those of a pivot with so many rows below it.
func multiplications(height int32) float64 { return float64(height) * float64(height+1) / 2 }
