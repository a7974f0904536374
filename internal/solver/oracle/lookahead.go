package oracle

import (
	"context"
	"slices"
)

// lookahead solves subproblems on several cores, in the order in which a search will want them.
type lookahead struct {
	ctx    context.Context
	cancel context.CancelFunc
	// solved has an entry for each subproblem that has been started and not yet taken.
	solved   map[*subproblem]bool
	running  int
	finished chan *subproblem
}

func newLookahead(cores int) *lookahead {
	l := &lookahead{solved: map[*subproblem]bool{}, finished: make(chan *subproblem, cores)}
	l.ctx, l.cancel = context.WithCancel(context.Background())
	return l
}

// take waits until the top of a stack of subproblems is solved. Other cores meanwhile solve
// those that follow, and may still be at it afterwards.
func (l *lookahead) take(ctx context.Context, stack []*subproblem) error {
	wanted := stack[len(stack)-1]
	for !l.solved[wanted] {
		for _, c := range slices.Backward(stack) {
			l.startFrom(c)
		}
		select {
		case c := <-l.finished:
			l.solved[c] = true
			l.running--
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	delete(l.solved, wanted)
	return nil
}

// startFrom gives the idle cores work from a subproblem down.
func (l *lookahead) startFrom(c *subproblem) {
	switch solved, started := l.solved[c]; {
	case l.running == cap(l.finished):
	case solved:
		for _, child := range c.children {
			l.startFrom(child)
		}
	case !started:
		l.solved[c] = false
		l.running++
		go func() {
			c.solve(l.ctx)
			l.finished <- c
		}()
	}
}

// stop abandons the subproblems that are running, and waits until they have let go of the program.
func (l *lookahead) stop() {
	for l.cancel(); l.running > 0; l.running-- {
		<-l.finished
	}
}
