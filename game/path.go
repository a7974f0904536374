package game

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxPathShown keeps a message about a deep node on a line or two.
const maxPathShown = 12

// DescribeNode names a node for a message, by the actions that lead to it.
func (g *Game) DescribeNode(target Node) string {
	if target == Root {
		return "the root"
	}
	var steps []string
	for n := Root; n != target; {
		children := g.Children(n)
		action, exact := slices.BinarySearch(children, target)
		if !exact {
			action--
		}
		step := "#" + strconv.Itoa(action+1)
		if label := g.Actions(n)[action]; label != "" {
			step = strconv.Quote(label)
		}
		steps = append(steps, step)
		n = children[action]
	}
	if len(steps) > maxPathShown {
		steps = slices.Replace(steps, maxPathShown/2, len(steps)-maxPathShown/2, "...")
	}
	return fmt.Sprintf("node %d (after %s)", target+1, strings.Join(steps, ", "))
}
