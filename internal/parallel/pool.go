// Package parallel splits short loops over the machine's cores.
package parallel

import (
	"math"
	"runtime"
	"sync/atomic"
)

// spinsBeforeSleep keeps a worker awake for about the serial part of a CFR
// epoch: waking a sleeping thread costs more than most loops take.
const spinsBeforeSleep = 300

// looksPerSpin is how often a core looks for work before it lets others run.
const looksPerSpin = 1024

// piecesPerCore balances the load, yet leaves each core long runs of memory to stream.
const piecesPerCore = 4

// mostLoops is enough for a loop over both teams, with a loop in each and one more.
const mostLoops = 4

// Pool runs loops, which may be nested. A core that has no work helps with any of them.
type Pool struct {
	loops [mostLoops]loop
	wake  chan struct{}
}

type loop struct {
	// shares has an entry for the caller and for each worker.
	shares []share
	_      [40]byte

	body              func(first, end int)
	first, end, grain int
	unfinished        atomic.Int64
	taken             atomic.Bool
	_                 [20]byte
}

// share is the run of pieces that one core does first. It gets the same ones each
// time that a loop is repeated, so their data stay in its cache.
type share struct {
	// unclaimed packs the first piece and the end, 32 bits each.
	unclaimed atomic.Uint64
	_         [56]byte
}

// claim takes a piece from the front of a share, or for another core from the back.
func (s *share) claim(own bool) (piece int, ok bool) {
	for {
		both := s.unclaimed.Load()
		first, end := both>>32, both&math.MaxUint32
		switch {
		case first == end:
			return 0, false
		case own && s.unclaimed.CompareAndSwap(both, both+1<<32):
			return int(first), true
		case !own && s.unclaimed.CompareAndSwap(both, both-1):
			return int(end - 1), true
		}
	}
}

// NewPool starts a worker for every core but the caller's. Close stops them.
func NewPool() *Pool {
	cores := runtime.GOMAXPROCS(0)
	p := &Pool{wake: make(chan struct{}, cores-1)}
	for i := range p.loops {
		p.loops[i].shares = make([]share, cores)
	}
	for core := 1; core < cores; core++ {
		go p.work(core)
	}
	return p
}

// Cores returns how many cores the pool uses, the caller's included.
func (p *Pool) Cores() int {
	if p == nil {
		return 1
	}
	return cap(p.wake) + 1
}

// Close stops the workers.
func (p *Pool) Close() { close(p.wake) }

// Run calls body on pieces of the range from first up to end, and waits for them
// all. A piece has about grain items or more, and with a grain of 1 exactly one.
// It does not allocate. A nil pool runs the whole range in the caller.
func (p *Pool) Run(first, end, grain int, body func(first, end int)) {
	pieces := (end - first) / grain
	l := p.takeLoop(pieces)
	if l == nil {
		body(first, end)
		return
	}
	defer l.taken.Store(false)
	if grain > 1 {
		pieces = min(pieces, piecesPerCore*len(l.shares))
	}
	l.body, l.first, l.end, l.grain = body, first, end, (end-first+pieces-1)/pieces
	l.unfinished.Store(int64(pieces))
	for core := range l.shares {
		from, to := (core*pieces+len(l.shares)-1)/len(l.shares), ((core+1)*pieces+len(l.shares)-1)/len(l.shares)
		l.shares[core].unclaimed.Store(uint64(from)<<32 | uint64(to))
	}
	for range min(pieces-1, cap(p.wake)-len(p.wake)) {
		select {
		case p.wake <- struct{}{}:
		default:
		}
	}
	for l.runPiece(0) {
	}
	for looks := 1; l.unfinished.Load() > 0; looks++ {
		if !p.help(len(l.shares)-1) && looks%looksPerSpin == 0 {
			yield()
		}
	}
}

// takeLoop returns nil if the caller had better do all the pieces.
func (p *Pool) takeLoop(pieces int) *loop {
	if pieces < 2 || p.Cores() == 1 {
		return nil
	}
	for i := range p.loops {
		if p.loops[i].taken.CompareAndSwap(false, true) {
			return &p.loops[i]
		}
	}
	return nil
}

func (p *Pool) work(core int) {
	for range p.wake {
		for idle := 1; idle < spinsBeforeSleep*looksPerSpin; idle++ {
			if p.help(core) {
				idle = 0
			} else if idle%looksPerSpin == 0 {
				yield()
			}
		}
	}
}

// yield gives way to other goroutines, and to HiGHS and other programs. On a busy machine,
// the thread that this one waits for may be among them.
func yield() {
	runtime.Gosched()
	yieldThread()
}

// help runs a piece of any loop, if there is one.
func (p *Pool) help(core int) bool {
	for i := range p.loops {
		if p.loops[i].runPiece(core) {
			return true
		}
	}
	return false
}

// runPiece claims a piece before it reads the loop, which cannot change until
// that piece is finished.
func (l *loop) runPiece(core int) bool {
	for offset := range l.shares {
		owner := core + offset
		if owner >= len(l.shares) {
			owner -= len(l.shares)
		}
		if piece, ok := l.shares[owner].claim(offset == 0); ok {
			first := min(l.first+piece*l.grain, l.end)
			l.body(first, min(first+l.grain, l.end))
			l.unfinished.Add(-1)
			return true
		}
	}
	return false
}

// Each calls body for every number from 0 up to count, side by side.
func (p *Pool) Each(count int, body func(i int)) {
	p.Run(0, count, 1, func(first, end int) {
		for i := first; i < end; i++ {
			body(i)
		}
	})
}
