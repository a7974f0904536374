package oracle

import (
	"context"
	"slices"
	"sync"
)

// lookahead solves subproblems on several cores, in the order in which a search will want them.
type lookahead struct {
	cores  int
	ctx    context.Context
	cancel context.CancelFunc
	// solved has an entry for each subproblem that has been started and not yet taken.
	solved   map[*subproblem]bool
	running  int
	finished chan *subproblem
	// While the search is away, a stand-in keeps the other cores busy. Recall fetches it back.
	standIn sync.WaitGroup
	recall  context.CancelFunc
}

func newLookahead(cores int) *lookahead {
	l := &lookahead{cores: cores, solved: map[*subproblem]bool{}, finished: make(chan *subproblem, cores), recall: func() {}}
	l.ctx, l.cancel = context.WithCancel(context.Background())
	return l
}

// take waits until the top of a stack of subproblems is solved. Other cores meanwhile solve
// those that follow, and may still be at it afterwards.
func (l *lookahead) take(ctx context.Context, stack []*subproblem) error {
	l.takeOver()
	wanted := stack[len(stack)-1]
	for !l.solved[wanted] {
		if l.advance(ctx, stack, l.cores) == nil {
			return context.Cause(ctx)
		}
	}
	delete(l.solved, wanted)
	return nil
}

// leave has all cores but one go on for some effort. The stack must not change until the next take.
func (l *lookahead) leave(stack []*subproblem, effort float64) {
	l.takeOver()
	ctx, recall := context.WithCancel(l.ctx)
	l.recall = recall
	l.standIn.Go(func() {
		for effort > 0 {
			c := l.advance(ctx, stack, l.cores-1)
			if c == nil {
				return
			}
			effort -= c.effort
		}
	})
}

func (l *lookahead) takeOver() {
	l.recall()
	l.standIn.Wait()
}

// advance keeps some cores busy, and returns the next subproblem to finish. It returns nil
// if there is none, or if ctx ends.
func (l *lookahead) advance(ctx context.Context, stack []*subproblem, cores int) *subproblem {
	for _, c := range slices.Backward(stack) {
		l.startFrom(c, cores)
	}
	if l.running == 0 {
		return nil
	}
	select {
	case c := <-l.finished:
		l.solved[c] = true
		l.running--
		return c
	case <-ctx.Done():
		return nil
	}
}

// startFrom gives the idle cores work from a subproblem down.
func (l *lookahead) startFrom(c *subproblem, cores int) {
	switch solved, started := l.solved[c]; {
	case l.running >= cores:
	case solved:
		for _, child := range c.children {
			l.startFrom(child, cores)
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
	l.cancel()
	for l.takeOver(); l.running > 0; l.running-- {
		<-l.finished
	}
}
