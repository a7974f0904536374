package belief

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"tmecor/internal/memory"
	"tmecor/internal/parallel"
)

var (
	// ErrMemoFull is wrapped by the error for a search that cannot get on within its memory.
	ErrMemoFull = errors.New("the best-response search does not fit in memory")
	// ErrOverBudget is the error for a search that needs more work than it was given.
	ErrOverBudget = errors.New("the best-response search is over its budget")
)

// Unlimited is a budget that no search reaches.
const Unlimited = math.MaxInt64

// Search finds one team's best responses. It remembers beliefs from one search to
// the next. It is for one goroutine at a time, and uses the pool's cores.
//
// Its results, and the work that it counts, do not depend on the number of cores.
type Search struct {
	bounds
	// MaxBytes bounds the memo. When that is reached, the values that were cheapest
	// to find are forgotten.
	MaxBytes int64

	pool *parallel.Pool
	// main searches the trunk. The others wait in idle for work in the blocks.
	main    *worker
	workers []*worker
	idle    chan *worker
	jobs    []job
	tasks   []task
	// do is what the tasks run, each for at most about share.
	do       func(w *worker, task *task)
	share    int64
	runTasks func(first, end int)

	roots []ref
	// members holds the beliefs of the Partial, which are never forgotten.
	members  []ref
	forecast forecast
	exact    exactUtilities

	ctx context.Context
}

// NewSearch prepares to search an outline. The pool may be nil.
func NewSearch(o *Outline, pool *parallel.Pool, maxBytes int64) *Search {
	s := &Search{bounds: newBounds(o), MaxBytes: maxBytes, pool: pool}
	s.runTasks = s.takeTasks
	s.idle = make(chan *worker, runtime.GOMAXPROCS(0))
	for range cap(s.idle) + 1 {
		s.workers = append(s.workers, &worker{Search: s, masks: make([]uint32, o.NumSites()>>cellShift+1)})
	}
	s.main, s.workers[0].forks = s.workers[0], true
	for _, w := range s.workers[1:] {
		s.idle <- w
	}
	s.useMemo(newMemo(len(o.Blocks)))
	s.findRoots()
	return s
}

func (s *Search) useMemo(m *memo) {
	for _, w := range s.workers {
		w.writer = writer{memo: m}
	}
}

func (s *Search) findRoots() {
	s.main.includeSites(s.Roots)
	s.roots = s.main.list(s.main.split())
}

// Work returns the work of the last search. A unit takes a few nanoseconds.
func (s *Search) Work() int64 { return s.main.work }

// Bytes returns the size of the memo.
func (s *Search) Bytes() (bytes int64) {
	for _, w := range s.workers {
		bytes += w.written
	}
	return bytes
}

func (s *Search) utility(gain int64) float64 { return math.Ldexp(float64(gain), -s.exponent) }

// FirstBound returns the most that the team could earn if every site chose for itself.
func (s *Search) FirstBound() float64 {
	total := s.emptyGain
	for _, at := range s.Roots {
		total += s.most[at]
	}
	return s.utility(total)
}

// room returns how many more bytes the memo may take.
func (s *Search) room() int64 { return min(s.MaxBytes, addressableBytes) - s.Bytes() }

func (s *Search) full() bool { return s.room() < 0 }

// run calls search until it finishes without being stopped, making room in the
// memo as often as that helps. What a stopped search has learnt is kept, so the
// next one goes on from there.
func (s *Search) run(ctx context.Context, budget int64, search func()) error {
	s.ctx = ctx
	w := s.main
	w.begin(budget)
	for progress := 0.0; ; w.stopped = false {
		switch search(); {
		case !w.stopped:
			return nil
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case w.work > budget:
			return ErrOverBudget
		}
		before := progress
		if progress = s.forgetCheapest(); progress <= before || s.full() {
			s.Forget()
			return fmt.Errorf("%w: it has %s for the beliefs that it remembers", ErrMemoFull, memory.Format(s.MaxBytes))
		}
	}
}
