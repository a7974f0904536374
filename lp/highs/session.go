package highs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
)

var errClosed = errors.New("highs: the session is closed")

// A Session is a model kept inside HiGHS, so that each run starts from the last one's basis.
// It is for one goroutine at a time, and must be closed.
//
// Changes are copied and queued, and reach HiGHS with the next [Session.Run], which reports any it refuses.
// That makes one trip to the session's thread for each run. A run that fails or is cancelled closes the session.
type Session struct {
	cols, rows int
	queued     []change
	requests   chan request // nil once closed
	pace       *pace
	// reply is nil between runs.
	reply chan outcome
}

// A change is applied on the session's thread.
type change func(*instance) error

type request struct {
	changes []change
	reply   chan<- outcome
}

type outcome struct {
	result *Result
	err    error
}

// Solve solves one model. It returns ctx's error as soon as ctx is done.
func (l *Library) Solve(ctx context.Context, model *Model, options Options) (*Result, error) {
	session, err := l.Open(model, options)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	return session.Run(ctx)
}

// Open starts a session on a copy of the model.
func (l *Library) Open(model *Model, options Options) (*Session, error) {
	rows := len(model.RowLower)
	if err := errors.Join(checkBounds("row", model.RowLower, model.RowUpper), model.checkColumns(rows)); err != nil {
		return nil, err
	}
	model = model.clone()
	s := &Session{cols: len(model.Cost), rows: rows, requests: make(chan request, 1), pace: newPace()}
	s.SetOptions(options)
	s.queue(func(in *instance) error { return in.load(model) })
	go l.serve(s.requests, s.pace)
	return s, nil
}

// serve owns one instance. It stays on one thread because HiGHS keeps its scheduler in thread-local storage.
func (l *Library) serve(requests <-chan request, p *pace) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	in := &instance{c: &l.c, h: l.c.create(), pace: p}
	defer in.destroy()
	setUp := []change{(*instance).setUp}
	for r := range requests {
		result, err := in.run(append(setUp, r.changes...))
		r.reply <- outcome{result, err}
		setUp = nil
	}
}

func (s *Session) queue(c change) { s.queued = append(s.queued, c) }

// SetOptions changes options for later runs. Only the simplex solver starts from a basis, so set "solver" to
// "simplex" after a first run by interior point.
func (s *Session) SetOptions(options Options) {
	options = maps.Clone(options)
	s.queue(func(in *instance) error { return in.setOptions(options) })
}

// SetBounds changes the bounds of one column.
func (s *Session) SetBounds(col int, lower, upper float64) error {
	if col < 0 || col >= s.cols {
		return fmt.Errorf("highs: there is no column %d among %d", col, s.cols)
	}
	if err := checkBound("column", col, lower, upper); err != nil {
		return err
	}
	s.queue(func(in *instance) error { return in.setBounds(col, lower, upper) })
	return nil
}

// SetCosts changes the cost of every column.
func (s *Session) SetCosts(costs []float64) error {
	if len(costs) != s.cols {
		return fmt.Errorf("highs: %d costs for %d columns", len(costs), s.cols)
	}
	if err := checkCosts(costs); err != nil {
		return err
	}
	costs = slices.Clone(costs)
	s.queue(func(in *instance) error { return in.setCosts(costs) })
	return nil
}

// AddColumns appends the columns of a model, as nonbasic. The model's row bounds are not read.
func (s *Session) AddColumns(columns *Model) error {
	if err := columns.checkColumns(s.rows); err != nil {
		return err
	}
	columns = columns.clone()
	s.cols += len(columns.Cost)
	s.queue(func(in *instance) error { return in.addColumns(columns) })
	return nil
}

// SetBasis names the basic columns and slacks that the next run starts from. HiGHS mends a singular choice.
func (s *Session) SetBasis(cols, rows []bool) error {
	if len(cols) != s.cols || len(rows) != s.rows {
		return fmt.Errorf("highs: a basis of %d columns and %d rows for a model of %d and %d", len(cols), len(rows), s.cols, s.rows)
	}
	cols, rows = slices.Clone(cols), slices.Clone(rows)
	s.queue(func(in *instance) error { return in.setBasis(cols, rows) })
	return nil
}

// Run applies the queued changes and solves the model. It returns ctx's error as soon as ctx is done;
// if HiGHS is then in a phase that cannot be interrupted, it finishes that phase in the background.
func (s *Session) Run(ctx context.Context) (*Result, error) { return s.RunUpTo(ctx, math.MaxInt, 0) }

// RunUpTo is Run, but returns nil if the run takes over so many steps in all. A step is about one pivot.
// The run then goes on in the background for ahead more, and waits there with nothing lost. The next call
// takes it up, and changes wait for the run after it. What a call returns does not depend on ahead.
func (s *Session) RunUpTo(ctx context.Context, steps, ahead int) (*Result, error) {
	if s.requests == nil {
		return nil, errClosed
	}
	done := outcome{err: ctx.Err()}
	if done.err == nil {
		done = s.wait(ctx, steps, steps+min(max(ahead, 0), math.MaxInt-max(steps, 0)))
	}
	if done.err != nil {
		s.Close()
	}
	return done.result, done.err
}

func (s *Session) wait(ctx context.Context, awaited, allowed int) outcome {
	fresh := s.reply == nil
	if fresh {
		s.pace.rewind()
	}
	passed := s.pace.await(awaited, allowed)
	if fresh {
		s.reply = make(chan outcome, 1)
		s.requests <- request{s.queued, s.reply}
		s.queued = nil
	}
	select {
	case <-ctx.Done():
		return outcome{err: ctx.Err()}
	case <-passed:
		return outcome{}
	case done := <-s.reply:
		select {
		case <-passed:
			// It has got there only by running ahead.
			s.reply <- done
			return outcome{}
		default:
			s.reply = nil
			return done
		}
	}
}

// Close frees the session's memory and thread, without waiting. Closing twice does no harm.
func (s *Session) Close() {
	if s.requests != nil {
		s.pace.stop()
		close(s.requests)
		s.requests = nil
	}
}
