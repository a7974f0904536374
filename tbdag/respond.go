package tbdag

import (
	"math/big"
	"slices"

	"tmecor/internal/parallel"
	"tmecor/seqform"
)

// itemsPerPiece is the least run of vertices or edges worth another core's time.
const itemsPerPiece = 1024

type number interface{ ~int64 | ~float64 }

// evaluator finds the most that each vertex can earn.
type evaluator[T number] struct {
	dag             *DAG
	values          []T
	sums, decisions func(first, end int)
}

func newEvaluator[T number](d *DAG) *evaluator[T] {
	e := &evaluator[T]{dag: d, values: make([]T, d.NumVertices())}
	e.sums, e.decisions = e.addChildren, e.maximiseChildren
	return e
}

func (e *evaluator[T]) run(pool *parallel.Pool, utility []T) {
	d := e.dag
	for _, layer := range slices.Backward(d.Layers) {
		switch layer.Kind {
		case Terminal:
			for v := layer.End - 1; v >= layer.First; v-- {
				e.values[v] = utility[d.label[v]]
				if edge := d.FirstEdge[v]; edge < d.FirstEdge[v+1] {
					e.values[v] += e.values[d.Child[edge]]
				}
			}
		case Sum:
			pool.Run(int(layer.First), int(layer.End), itemsPerPiece, e.sums)
		case Decision:
			pool.Run(int(layer.First), int(layer.End), itemsPerPiece, e.decisions)
		}
	}
}

func (e *evaluator[T]) addChildren(first, end int) {
	values, firstEdge, child := e.values, e.dag.FirstEdge, e.dag.Child
	for v := first; v < end; v++ {
		var sum T
		for _, c := range child[firstEdge[v]:firstEdge[v+1]] {
			sum += values[c]
		}
		values[v] = sum
	}
}

func (e *evaluator[T]) maximiseChildren(first, end int) {
	values, firstEdge, child := e.values, e.dag.FirstEdge, e.dag.Child
	for v := first; v < end; v++ {
		children := child[firstEdge[v]:firstEdge[v+1]]
		best := values[children[0]]
		for _, c := range children[1:] {
			best = max(best, values[c])
		}
		values[v] = best
	}
}

// Responder computes best responses in floating point, reusing its memory.
type Responder struct{ evaluator *evaluator[float64] }

// NewResponder prepares to respond on a DAG.
func NewResponder(d *DAG) *Responder { return &Responder{newEvaluator[float64](d)} }

// Values returns the most that each vertex can earn from the sequences'
// utilities; the Root's is the best response's. They are valid until the next
// call. The pool may be nil.
func (r *Responder) Values(pool *parallel.Pool, utility []float64) []float64 {
	r.evaluator.run(pool, utility)
	return r.evaluator.values
}

// Response is an exact best response.
type Response struct {
	// Utility is what it earns, over the utilities' denominator.
	Utility *big.Int
	// Play holds its actions.
	Play *Support
}

// Respond returns an exact best response to the sequences' utilities.
//
// A pass in 64-bit integers, rounded down, comes first. It is short of any plan's
// true value by less than one unit a sequence, so it rules out every action that
// trails by that much, and only the near-ties need long arithmetic.
func (d *DAG) Respond(pool *parallel.Pool, utility []big.Int) Response {
	rough := newEvaluator[int64](d)
	rough.run(pool, roundDown(utility))
	slack := int64(len(utility))

	contends := make([]bool, d.NumVertices())
	contends[Root] = true
	var contenders []Vertex
	for v := range Vertex(len(contends)) {
		if !contends[v] {
			continue
		}
		contenders = append(contenders, v)
		followAll := d.Kind(v) != Decision
		for _, c := range d.Children(v) {
			if followAll || rough.values[c]+slack > rough.values[v] {
				contends[c] = true
			}
		}
	}

	values := make([]*big.Int, d.NumVertices())
	for _, v := range slices.Backward(contenders) {
		values[v] = d.exactValue(v, values, utility)
	}
	play := NewSupport(d)
	play.Extend(func(v Vertex, keep func(Edge)) {
		// A decision shares its value, pointer and all, with its best child.
		keep(d.FirstEdge[v] + Edge(slices.IndexFunc(d.Children(v), func(c Vertex) bool { return values[c] == values[v] })))
	})
	return Response{values[Root], play}
}

// exactValue evaluates v from its children, passing over those that are ruled out.
func (d *DAG) exactValue(v Vertex, values []*big.Int, utility []big.Int) *big.Int {
	var value *big.Int
	if d.Kind(v) == Decision {
		for _, c := range d.Children(v) {
			if values[c] != nil && (value == nil || values[c].Cmp(value) > 0) {
				value = values[c]
			}
		}
		return value
	}
	value = new(big.Int)
	if d.Kind(v) == Terminal {
		value.Set(&utility[d.Sequence(v)])
	}
	for _, c := range d.Children(v) {
		value.Add(value, values[c])
	}
	return value
}

// roundDown divides the utilities by a power of two, so that no sum of them
// overflows.
func roundDown(utility []big.Int) []int64 {
	bits := 0
	for s := range utility {
		bits = max(bits, utility[s].BitLen())
	}
	shift := max(0, bits+big.NewInt(int64(len(utility))).BitLen()-61)
	rounded := make([]int64, len(utility))
	var scratch big.Int
	for s := range seqform.Sequence(len(utility)) {
		rounded[s] = scratch.Rsh(&utility[s], uint(shift)).Int64()
	}
	return rounded
}
