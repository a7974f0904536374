package reductions

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// maxCliques bounds how many maximal cliques a graph might have if they are to
// be listed, which cannot be interrupted. That many take a few seconds.
const maxCliques = 300_000

// The answers of a graph.
const (
	hasClique = "clique"
	noClique  = "no clique"
)

func expectClique(ctx context.Context, adjacent adjacency, options CliqueOptions) (Expected, error) {
	k := options.K
	if planted := options.Planted; planted != nil {
		if len(planted) != k || slices.Min(planted) < 1 || slices.Max(planted) > len(adjacent) || !adjacent.judge(planted).Witness {
			return Expected{}, fmt.Errorf("the planted solution is not a clique of %d vertices", k)
		}
		return exactly(ratio(1, 1), hasClique, byPlanting), nil
	}
	found, settled := adjacent.findClique(k)
	if found {
		return exactly(ratio(1, 1), hasClique, byEnumeration), nil
	}
	s := &listSearch{budget: budget{ctx: ctx}, adjacent: adjacent, k: k, neighbours: make([]int, len(adjacent)), ceiling: k * k}
	if settled {
		s.ceiling--
	}
	s.extend(0)
	switch {
	case s.best == k*k:
		return exactly(ratio(1, 1), hasClique, byEnumeration), nil
	case !s.exhausted:
		return exactly(ratio(s.best, k*k), noClique, byEnumeration), nil
	case settled:
		return Expected{Answer: noClique, Upper: ratio(s.ceiling, k*k), Method: byEnumeration}, nil
	default:
		return Expected{}, nil
	}
}

// findClique lists the maximal cliques, unless there might be too many.
func (a adjacency) findClique(k int) (found, settled bool) {
	g := simple.NewUndirectedGraph()
	for u, row := range a {
		g.AddNode(simple.Node(u))
		for v, joined := range row[:u] {
			if joined {
				g.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
			}
		}
	}
	// A graph of degeneracy d has at most n·3^(d/3) maximal cliques.
	_, cores := topo.DegeneracyOrdering(g)
	bound := len(a)
	for degeneracy := len(cores) - 1; degeneracy > 0; degeneracy -= 3 {
		if bound *= 3; bound > maxCliques {
			return false, false
		}
	}
	return slices.ContainsFunc(topo.BronKerbosch(g), func(clique []graph.Node) bool { return len(clique) >= k }), true
}

// listSearch finds the most of the k² pairs of indices that can be won. It
// enumerates the first player's list of vertices, whose order does not matter.
// The second player's best vertex for each index is then a plain maximum.
type listSearch struct {
	budget
	adjacent adjacency
	k        int
	list     []int
	// neighbours counts, at each vertex, the entries of the list adjacent to it.
	neighbours    []int
	best, ceiling int
}

func (s *listSearch) extend(from int) {
	if len(s.list) == s.k {
		s.best = max(s.best, s.score())
		return
	}
	for v := from; v < len(s.adjacent) && s.best < s.ceiling && s.spend(2*len(s.adjacent)); v++ {
		s.list = append(s.list, v)
		s.count(v, 1)
		s.extend(v)
		s.count(v, -1)
		s.list = s.list[:len(s.list)-1]
	}
}

func (s *listSearch) count(v, change int) {
	for u, joined := range s.adjacent[v] {
		if joined {
			s.neighbours[u] += change
		}
	}
}

func (s *listSearch) score() int {
	s.spend(s.k * len(s.adjacent))
	total := 0
	for _, own := range s.list {
		best := s.neighbours[own] + 1
		for v, wins := range s.neighbours {
			if s.adjacent[own][v] {
				wins-- // At equal indices an edge wins nothing.
			}
			best = max(best, wins)
		}
		total += best
	}
	return total
}
