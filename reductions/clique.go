package reductions

import (
	"context"
	"fmt"
	"slices"

	"tmecor/reductions/dimacs"
)

// CliqueOptions are the options of [Clique].
type CliqueOptions struct {
	// K is the size of the clique.
	K int
	// Planted, if not nil, is a clique of K vertices. It is checked, and spares
	// the search for one.
	Planted []int
}

// Clique returns a game of one team whose value is 1 exactly when the graph has
// a clique of K vertices.
//
// Chance gives each of two players an index from 1 to K, and each names a
// vertex. They win 1 if the indices and the vertices are both equal, or if the
// indices differ and the vertices are adjacent.
func Clique(ctx context.Context, g *dimacs.Graph, options CliqueOptions) (*Instance, error) {
	k := options.K
	title, err := cliqueTitle(g.Vertices, k)
	if err != nil {
		return nil, err
	}
	adjacent, err := newAdjacency(g)
	if err != nil {
		return nil, err
	}
	seats := [2]*seat{newSeat(1, prefixed("index ")), newSeat(2, prefixed("index "))}
	p := blueprint{
		title: title,
		teams: [2][]string{{"First", "Second"}, idleOpponent},
		tree:  func(b *builder) { cliqueTree(b, adjacent, k, seats) },
	}
	p.Meaning = fmt.Sprintf("the value is 1 exactly when the graph has a clique of %d vertices", k)
	if p.Expected, err = expectClique(ctx, adjacent, options); err != nil {
		return nil, err
	}
	p.decoder = &decoder{threshold: ratio(1, 1), read: func(plan purePlan) Decoded {
		vertices := make([]int, k)
		for i := range vertices {
			vertices[i] = plan.action(seats[0], i+1) + 1
		}
		slices.Sort(vertices)
		return adjacent.judge(vertices)
	}}
	return p.build(ctx)
}

// cliqueTitle also refuses sizes that make no game, or too large a one.
func cliqueTitle(vertices, k int) (string, error) {
	if vertices < 1 || k < 1 {
		return "", fmt.Errorf("the clique game needs at least 1 vertex and k of at least 1, not %d and %d", vertices, k)
	}
	title := fmt.Sprintf("%d-CLIQUE with %d vertices", k, vertices)
	return title, checkSize(title, cliqueNodes(float64(vertices), float64(k)))
}

func cliqueNodes(vertices, k float64) float64 { return 1 + k*k*(1+vertices+vertices*vertices) }

// adjacency is a graph's matrix, with vertices from 0 and no loops.
type adjacency [][]bool

func newAdjacency(g *dimacs.Graph) (adjacency, error) {
	adjacent := make(adjacency, g.Vertices)
	for v := range adjacent {
		adjacent[v] = make([]bool, g.Vertices)
	}
	for _, edge := range g.Edges {
		if min(edge[0], edge[1]) < 1 || max(edge[0], edge[1]) > g.Vertices {
			return nil, fmt.Errorf("an edge joins %d and %d, but the vertices are 1 to %d", edge[0], edge[1], g.Vertices)
		}
		u, v := edge[0]-1, edge[1]-1
		adjacent[u][v], adjacent[v][u] = u != v, u != v
	}
	return adjacent, nil
}

// judge takes vertices from 1.
func (a adjacency) judge(vertices []int) Decoded {
	joined, pairs := 0, len(vertices)*(len(vertices)-1)/2
	for i, u := range vertices {
		for _, v := range vertices[:i] {
			if a[u-1][v-1] {
				joined++
			}
		}
	}
	return Decoded{Candidate: vertices, Witness: joined == pairs, merit: joined,
		Verdict: fmt.Sprintf("%d of the %d pairs are edges", joined, pairs)}
}

func cliqueTree(b *builder, adjacent adjacency, k int, seats [2]*seat) {
	win, loss := b.pay(ratio(1, 1)), b.pay(ratio(0, 1))
	vertices := numbered("", len(adjacent))
	deals := make([]string, k*k)
	for deal := range deals {
		deals[deal] = fmt.Sprintf("%d %d", deal/k+1, deal%k+1)
	}
	b.Chance(b.uniform(deals))
	for deal := range deals {
		i, j := deal/k+1, deal%k+1
		seats[0].move(b, i, vertices)
		for u := range vertices {
			seats[1].move(b, j, vertices)
			for v := range vertices {
				if i == j && u == v || i != j && adjacent[u][v] {
					b.Leaf(win)
				} else {
					b.Leaf(loss)
				}
			}
		}
	}
}
