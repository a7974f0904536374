package cfr

import (
	"math/bits"

	"tmecor/internal/bitset"
	"tmecor/internal/memory"
	"tmecor/internal/parallel"
	"tmecor/tbdag"
)

// districtBits makes a run of totals that share a district fill a cache line of the reached set.
const districtBits = 9

// mail adds up amounts that several lanes send at once. Each total gets its terms lane by
// lane, as it would from one core, so the sums round alike for any number of lanes.
type mail struct {
	totals []float64
	// reached holds the totals that have had a term.
	reached bitset.Set[tbdag.Vertex]
	// outboxes holds what each lane but the first has sent to each district.
	outboxes         [][]outbox
	deliverDistricts func(first, end int)
}

type letter struct {
	to     tbdag.Vertex
	amount float64
}

type outbox struct {
	letters []letter
	_       [40]byte
}

func newMail(totals, lanes int) *mail {
	m := &mail{totals: memory.Large[float64](totals), reached: bitset.New[tbdag.Vertex](totals), outboxes: make([][]outbox, lanes)}
	for lane := 1; lane < lanes; lane++ {
		m.outboxes[lane] = make([]outbox, m.districts())
	}
	m.deliverDistricts = func(first, end int) {
		for district := first; district < end; district++ {
			m.deliverTo(district)
		}
	}
	return m
}

// districts is a power of two, and at least the number of lanes.
func (m *mail) districts() int { return 1 << bits.Len(uint(len(m.outboxes)-1)) }

// send adds an amount to a total by the next delivery. The first lane has no outboxes,
// since its terms come first anyway.
func (m *mail) send(outboxes []outbox, to tbdag.Vertex, amount float64) {
	if outboxes == nil {
		m.totals[to] += amount
		m.reached.Add(to)
		return
	}
	box := &outboxes[int(to>>districtBits)&(len(outboxes)-1)]
	box.letters = append(box.letters, letter{to, amount})
}

func (m *mail) deliver(pool *parallel.Pool) { pool.Run(0, m.districts(), 1, m.deliverDistricts) }

func (m *mail) deliverTo(district int) {
	for _, outboxes := range m.outboxes[1:] {
		box := &outboxes[district]
		for _, l := range box.letters {
			m.send(nil, l.to, l.amount)
		}
		box.letters = box.letters[:0]
	}
}
