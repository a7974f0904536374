package ldl

import (
	"math"
	"slices"
)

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
	// outside is, past the stamp, an element's weight outside the newest. It is 0 once absorbed.
	outside int
}

// orderer finds an approximate minimum degree order (Amestoy, Davis and Duff, SIAM
// Journal on Matrix Analysis and Applications 17, 1996).
type orderer struct {
	vertices         []vertex
	lists            []int32
	byDegree, byHash []int32
	least, left      int32
	stamp            int
	order            []int32
}

// Ordering lists a matrix's rows in an order of elimination.
type Ordering struct {
	Rows []int32
	// Heights holds about how many rows each has below it in the factor.
	Heights []int32
}

// MinimumDegree returns an order that causes little fill, or false if factorising would
// take over the given number of multiplications.
func MinimumDegree(m *Matrix, limit float64) (Ordering, bool) {
	o, dense := newOrderer(m)
	heights := make([]int32, m.Size())
	for o.left > 0 {
		for o.byDegree[o.least] == none {
			o.least++
		}
		before, pivot := len(o.order), o.byDegree[o.least]
		o.eliminate(pivot)
		for k := before; k < len(o.order); k++ {
			heights[k] = o.vertices[pivot].degree + int32(len(o.order)-k-1)
			limit -= multiplications(heights[k])
		}
		if limit < 0 {
			return Ordering{}, false
		}
	}
	return Ordering{append(o.order, dense...), heights}, true
}

// newOrderer leaves out the variables with very many neighbours, which go last
// anyway and would be scanned at every step.
func newOrderer(m *Matrix) (o *orderer, dense []int32) {
	n := m.Size()
	o = &orderer{
		vertices: make([]vertex, n), lists: append(make([]int32, 0, 2*len(m.Index)), m.Index...),
		byDegree: slices.Repeat([]int32{none}, n+1), byHash: slices.Repeat([]int32{none}, hashBuckets),
		stamp: 2, order: make([]int32, 0, n),
	}
	most := int32(10 * math.Sqrt(float64(n)))
	for i := range int32(n) {
		v, length := &o.vertices[i], m.Start[i+1]-m.Start[i]
		if length > most {
			dense = append(dense, i)
			continue
		}
		*v = vertex{start: m.Start[i], length: length, weight: 1, degree: length, follower: none, last: i, outside: 1}
		o.link(i)
		o.left++
	}
	return o, dense
}

func (o *orderer) list(v *vertex) []int32 { return o.lists[v.start : v.start+v.length] }

func (o *orderer) link(i int32) {
	v := &o.vertices[i]
	v.previous, v.next = none, o.byDegree[v.degree]
	if v.next != none {
		o.vertices[v.next].previous = i
	}
	o.byDegree[v.degree], o.least = i, min(o.least, v.degree)
}

func (o *orderer) unlink(v *vertex) {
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
		o.order = append(o.order, i)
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
	p.start, p.length, p.outside = start, int32(len(o.lists))-start, 1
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
	if degree == 0 {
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
	if a.length != b.length || a.elements != b.elements {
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

// multiplications counts those of a pivot with so many rows below it.
func multiplications(height int32) float64 { return float64(height) * float64(height+1) / 2 }
