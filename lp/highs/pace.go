package highs

import "sync"

// pace counts a run's steps: the times that HiGHS asks whether to stop. It can hold the run at one.
type pace struct {
	mutex   sync.Mutex
	resumed sync.Cond
	stopped bool
	// The run is held once it is past allowed, and closes passed once it is past awaited.
	steps, allowed, awaited int
	passed                  chan struct{}
}

func newPace() *pace {
	p := &pace{}
	p.resumed.L = &p.mutex
	return p
}

// step is called on the session's thread, and reports whether to stop.
func (p *pace) step() bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.steps++
	p.report()
	for p.steps > p.allowed && !p.stopped {
		p.resumed.Wait()
	}
	return p.stopped
}

func (p *pace) report() {
	if p.steps > p.awaited && p.passed != nil {
		close(p.passed)
		p.passed = nil
	}
}

// await lets the run go on to allowed. It returns a channel that is closed once it is past awaited.
func (p *pace) await(awaited, allowed int) <-chan struct{} {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	passed := make(chan struct{})
	p.awaited, p.allowed, p.passed = awaited, allowed, passed
	p.report()
	p.resumed.Signal()
	return passed
}

// rewind comes between runs.
func (p *pace) rewind() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.steps = 0
}

func (p *pace) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.stopped = true
	p.resumed.Signal()
}

func (p *pace) isStopped() bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.stopped
}
