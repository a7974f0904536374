package main

import (
	"log"
	"slices"
)

// row is a game of the paper's table, with the figures that the paper gives.
type row struct {
	game, min  string
	paperValue float64
	paperEdges int
}

// rows lists the games whose DAGs fit.
var rows = []row{
	{"3K3", "3", 0.000, 954},
	{"3K4", "3", -0.042, 6759},
	{"3K6", "3", -0.024, 337016},
	{"3K8", "3", -0.019, 15564861},
	{"4K5", "3,4", -0.037, 140290},
	{"4K5", "4", -0.030, 4658190},
	{"3L133", "3", 0.215, 49689},
	{"3L143", "3", 0.107, 418227},
	{"3L151", "3", -0.019, 497696},
	{"3L153", "3", 0.024, 3487951},
	{"3L223", "3", 0.516, 48349},
	{"3L523", "3", 0.953, 4404389},
	{"4L133", "3,4", 0.147, 313533},
	{"3D3", "3", 0.284, 217488},
	{"3D4", "3", 0.284, 13765988},
	{"4D3", "2,4", 0.200, 2372454},
	{"6D2", "2,4,6", 0.072, 847790},
	{"6D2", "4,6", 0.265, 2090263},
	{"6D2", "6", 0.333, 7401435},
}

// beyondDAG is the game on which the paper's DAG runs out of memory.
var beyondDAG = row{"3K12", "3", -0.014, 0}

func (r row) String() string { return "`" + r.game + "` " + r.min }

func (r row) args(command string, more ...string) []string {
	return append([]string{command, r.game, "--min", r.min, "--json"}, more...)
}

func rowNamed(game string) row {
	at := slices.IndexFunc(rows, func(r row) bool { return r.game == game })
	if at < 0 {
		log.Fatalf("the table has no %s", game)
	}
	return rows[at]
}
