package tbdag

import (
	"slices"

	"tmecor/internal/memory"
	"tmecor/internal/parallel"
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
	e := &evaluator[T]{dag: d, values: memory.Large[T](d.NumVertices())}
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
