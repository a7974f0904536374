package family

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"tmecor/game"
)

func mustName(t *testing.T, name string) *game.Game {
	t.Helper()
	g, err := Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// The figures are those of the tables in Carminati et al.
func TestSizesMatchThePaper(t *testing.T) {
	for _, row := range []struct {
		name                string
		min                 []int
		nodes               int
		infosets, sequences [2]int
	}{
		{"3K3", []int{3}, 151, [2]int{24, 12}, [2]int{48, 24}},
		{"3K4", []int{3}, 601, [2]int{32, 16}, [2]int{64, 32}},
		{"3K6", []int{3}, 3001, [2]int{48, 24}, [2]int{96, 48}},
		{"3K8", []int{3}, 8401, [2]int{64, 32}, [2]int{128, 64}},
		{"3K12", []int{3}, 33001, [2]int{96, 48}, [2]int{192, 96}},
		{"4K5", []int{3, 4}, 7801, [2]int{80, 80}, [2]int{160, 160}},
		{"4K5", []int{4}, 7801, [2]int{120, 40}, [2]int{240, 80}},
		{"3L133", []int{3}, 12688, [2]int{456, 228}, [2]int{912, 456}},
		{"3L143", []int{3}, 40409, [2]int{800, 400}, [2]int{1600, 800}},
		{"3L151", []int{3}, 19981, [2]int{1000, 500}, [2]int{2000, 1000}},
		{"3L153", []int{3}, 98606, [2]int{1240, 620}, [2]int{2480, 1240}},
		{"3L223", []int{3}, 15659, [2]int{1260, 630}, [2]int{2884, 1442}},
		{"3L523", []int{3}, 1299005, [2]int{99168, 49584}, [2]int{246304, 123152}},
		{"4L133", []int{3, 4}, 159001, [2]int{1632, 1632}, [2]int{3264, 3264}},
		{"3D3", []int{3}, 27622, [2]int{1023, 513}, [2]int{2046, 1020}},
		{"3D4", []int{3}, 524225, [2]int{10924, 5460}, [2]int{21840, 10920}},
		{"4D3", []int{2, 4}, 663472, [2]int{6144, 6144}, [2]int{12285, 12285}},
		{"6D2", []int{2, 4, 6}, 524225, [2]int{4096, 4096}, [2]int{8190, 8190}},
		{"6D2", []int{4, 6}, 524225, [2]int{5704, 2488}, [2]int{10920, 5460}},
		{"6D2", []int{6}, 524225, [2]int{6584, 1608}, [2]int{12922, 3458}},
	} {
		g := mustName(t, row.name)
		match, err := game.NewMatch(g, game.Teams{Min: row.min})
		if err != nil {
			t.Fatal(err)
		}
		var infosets, sequences [2]int
		names := map[string]bool{}
		for i := range game.Infoset(g.NumInfosets()) {
			infosets[match.Side(i)]++
			sequences[match.Side(i)] += g.NumActions(i)
			names[g.Info(i).Name] = true
		}
		if g.NumNodes() != row.nodes || infosets != row.infosets || sequences != row.sequences {
			t.Errorf("got %d nodes, infosets %v, sequences %v; want %v", g.NumNodes(), infosets, sequences, row)
		}
		if len(names) != g.NumInfosets() || names[""] {
			t.Errorf("%s: %d names for %d infosets", row.name, len(names), g.NumInfosets())
		}
	}
}

func TestNodesAreCountedWithoutBuilding(t *testing.T) {
	for _, n := range [][4]int{{2, 2, 3, 2}, {3, 1, 5, 1}, {3, 2, 2, 3}, {4, 1, 3, 2}, {5, 1, 1, 6}, {2, 11, 2, 2}} {
		g, err := Leduc(n[0], n[1], n[2], n[3])
		if err != nil {
			t.Fatal(err)
		}
		rules := poker{players: n[0], maxBets: n[1], deck: deck{ranks: n[2], copies: n[3]}, betSizes: []int{2, 4}}
		if got := rules.countNodes(); got != float64(g.NumNodes()) {
			t.Errorf("Leduc%v: counted %v nodes, built %d", n, got, g.NumNodes())
		}
	}
}

// follow returns the node that a list of action labels leads to.
func follow(t *testing.T, g *game.Game, path string) game.Node {
	t.Helper()
	n := game.Root
	for label := range strings.SplitSeq(path, ",") {
		action := slices.Index(g.Actions(n), label)
		if action < 0 {
			t.Fatalf("%s: no %q among %q", path, label, g.Actions(n))
		}
		n = g.Children(n)[action]
	}
	return n
}

func TestPlays(t *testing.T) {
	for _, play := range []struct{ game, path, want string }{
		{"3K4", "1 0 2", "1"},
		{"2K3", "0 2,Pass,Bet", "0pb"},
		{"3K4", "2 0 1,Pass,Pass,Bet", "2ppb"},
		{"3K4", "3 0 1,Pass,Bet,Bet,Pass", "-1 -2 3"},
		{"3K4", "3 0 1,Pass,Pass,Pass", "2 -1 -1"},
		{"3L133", "2 2 1,Check,Bet,Fold,Call,1,Check", "card 2 kbfc board 1 k"},
		{"3L133", "2 2 1,Bet,Call,Call,3,Bet,Call,Fold", "3/2 3/2 -3"},
		{"2L232", "1 3,Bet,Raise,Call,1,Check,Bet,Raise,Call", "13 -13"},
		{"2L232", "1 3,Bet,Raise,Fold", "-3 3"},
		{"3D3", "2 2 1,3x1,2x2", "die 1 3x1 2x2"},
		{"3D3", "2 2 1,3x1,2x2,Liar", "0 1 -1"},
		{"3D3", "2 2 1,1x1,2x1,3x2,Liar", "1 0 -1"},
		{"signalling", "left,right,left,right", "1/2 1/2 -1"},
		{"signalling", "right,right,right,right", "-1/2 -1/2 1"},
		{"signalling", "right,left,left", "-1/2 -1/2 1"},
	} {
		g := mustName(t, play.game)
		n := follow(t, g, play.path)
		var got []string
		if g.Kind(n) == game.Move {
			got = append(got, g.Info(g.Infoset(n)).Name)
		} else {
			for _, payoff := range g.Payoffs(g.Outcome(n)) {
				got = append(got, payoff.RatString())
			}
		}
		if strings.Join(got, " ") != play.want {
			t.Errorf("%v: got %q", play, got)
		}
	}
}

func TestLeducDealsAreWeightedByTheCardsLeft(t *testing.T) {
	g := mustName(t, "2L232")
	deal := g.Probabilities(g.Lottery(game.Root))
	board := g.Probabilities(g.Lottery(follow(t, g, "1 2,Check,Check")))
	got := []*big.Rat{deal[0], deal[1], board[0], board[2]}
	for i, want := range []string{"1/15", "2/15", "1/4", "1/2"} {
		if got[i].RatString() != want {
			t.Errorf("probability %d is %s, want %s", i, got[i], want)
		}
	}
}

func TestNames(t *testing.T) {
	for name, title := range map[string]string{
		"3k4": "Kuhn poker 3K4", " 2K12 ": "Kuhn poker 2K12", "3l1-3-3": "Leduc poker 3L133",
		"2L1-12-1": "Leduc poker 2L1-12-1", "2d1": "Liar's dice 2D1", "Signaling": "Signalling game",
	} {
		if got := mustName(t, name).Header().Title; got != title {
			t.Errorf("%q is %q, want %q", name, got, title)
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, cause := range map[string]string{
		"1K3": "at least 2 players", "3K2": "at least 3 cards", "3L131": "at least 4 cards", "3L033": "bets a round",
		"3L130": "1 suit", "3D0": "1 face", "3L1123": "3L1-12-3", "3K4-4": "one number", "3K99999999999999999999": "too large",
		"9L999": "limit", "99K99": "limit", "2K2000000000": "limit", "9D9": "limit", "2D2000000000": "limit",
		"25L100-2000000000-9": "limit", "25L100-1-99": "limit", "2L1-1-2000000000": "limit",
	} {
		if _, err := Named(name); err == nil || errors.Is(err, ErrUnknown) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want an error about %q", name, err, cause)
		}
	}
	for _, name := range []string{"", "K4", "3X4", "3K4.efg"} {
		if _, err := Named(name); !errors.Is(err, ErrUnknown) {
			t.Errorf("%q: got %v, want ErrUnknown", name, err)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, name := range []string{"3K12", "3L523", "4D3"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Named(name); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
