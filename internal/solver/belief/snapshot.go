package belief

import (
	"slices"

	"tmecor/internal/bitset"
)

// Position is a belief's place in a Snapshot.
type Position = int32

// Snapshot is a Partial as it stood at one time, laid out for passes over it. Its
// edges are the kept actions. It is read-only.
type Snapshot struct {
	*Outline
	Partial *Partial
	// Start lists the beliefs that the team starts at.
	Start []Position
	// Sections holds where each block's beliefs start, and then their number. The trunk's
	// come first, and each block's are in order of question, so that a belief comes after
	// all that lead to it.
	Sections []Position
	layout
}

// layout lists some beliefs, with their edges.
type layout struct {
	Beliefs []Belief
	// Asks holds each belief's question.
	Asks []int32
	// FirstEdge holds the first edge of each belief, and then the number of edges.
	FirstEdge []int32
	// Edges holds each edge's action, and Fresh marks those that the last snapshot lacked.
	Edges []Action
	Fresh []bool

	// ends holds where each edge's parts and paid answers start, and then their numbers.
	ends  []extent
	parts []Position
	paid  []Answer
}

type extent struct{ parts, paid int32 }

// Parts returns the beliefs that follow an edge.
func (l *layout) Parts(e int32) []Position { return l.parts[l.ends[e].parts:l.ends[e+1].parts] }

// Paid returns those of an edge's answers that play a paid sequence.
func (l *layout) Paid(e int32) []Answer { return l.paid[l.ends[e].paid:l.ends[e+1].paid] }

// Option returns the option of an edge of the belief at a position.
func (s *Snapshot) Option(at Position, e int32) int32 {
	return int32(s.Edges[e] - s.Partial.beliefs[s.Beliefs[at]].firstAction)
}

// Size counts the edges as those of a whole DAG are counted.
func (s *Snapshot) Size() int { return len(s.Edges) + len(s.parts) + len(s.paid) }

// section lays out the beliefs of one block. Its parts are beliefs, not yet positions.
type section struct {
	layout
	// waiting holds the questions, from first on, at which beliefs wait to be laid out.
	waiting    bitset.Set[int32]
	first, end int32
	// Cores write to neighbouring sections.
	_ [64]byte
}

func newSections(o *Outline) []section {
	sections := make([]section, len(o.Blocks))
	for i, block := range o.Blocks {
		if i == Trunk {
			block.EndQuestion = int32(len(o.Questions))
		}
		waiting := bitset.New[int32](int(block.EndQuestion - block.FirstQuestion))
		sections[i] = section{waiting: waiting, first: block.FirstQuestion, end: block.EndQuestion}
	}
	return sections
}

// Snapshot returns the Partial as it stands.
func (p *Partial) Snapshot() *Snapshot {
	if p.snapshot != nil && len(p.extended) == 0 && p.dropped == nil {
		return p.snapshot
	}
	p.visit++
	for _, b := range p.start {
		p.await(b)
	}
	p.layOut(&p.sections[Trunk])
	p.pool.Each(len(p.sections)-1, func(i int) { p.layOut(&p.sections[Trunk+1+i]) })

	s, firstEdges, ends := p.newSnapshot()
	p.pool.Each(len(p.sections), func(block int) {
		s.copySection(block, firstEdges[block], ends[block])
		if p.dropped != nil {
			p.dropUnreached(p.snapshot.Beliefs[p.snapshot.Sections[block]:p.snapshot.Sections[block+1]])
		}
	})
	p.dropUnreached(p.extended)
	for _, b := range p.start {
		s.Start = append(s.Start, s.position(b))
	}
	p.snapshot, p.extended, p.dropped = s, p.extended[:0], nil
	return s
}

// await has a belief laid out, unless it is waiting already.
func (p *Partial) await(b Belief) {
	if m := &p.beliefs[b]; m.visit != p.visit {
		m.visit, m.nextWaiting, p.firstWaiting[m.question] = p.visit, p.firstWaiting[m.question], b
		section := &p.sections[m.block]
		section.waiting.Add(m.question - section.first)
	}
}

func (p *Partial) layOut(s *section) {
	s.layout = layout{s.Beliefs[:0], s.Asks[:0], s.FirstEdge[:0], s.Edges[:0], s.Fresh[:0], s.ends[:0], s.parts[:0], s.paid[:0]}
	count := s.end - s.first
	for k := s.waiting.Next(0, count); k < count; k = s.waiting.Next(k+1, count) {
		q := s.first + k
		for b := p.firstWaiting[q]; b != noBelief; b = p.beliefs[b].nextWaiting {
			m := &p.beliefs[b]
			m.inSection = int32(len(s.Beliefs))
			for a := m.firstAction; a < m.firstAction+Action(m.options); a++ {
				if p.actions[a].kept {
					p.addEdge(s, a)
				}
			}
			s.Beliefs, s.Asks, s.FirstEdge = append(s.Beliefs, b), append(s.Asks, q), append(s.FirstEdge, int32(len(s.Edges)))
		}
		p.firstWaiting[q] = noBelief
	}
	clear(s.waiting)
}

func (p *Partial) addEdge(s *section, a Action) {
	kept := &p.actions[a]
	for _, part := range p.parts[kept.firstPart:kept.endPart] {
		p.await(part)
		s.parts = append(s.parts, Position(part))
	}
	s.paid = append(s.paid, p.paid[kept.firstPaid:kept.endPaid]...)
	s.Edges, s.Fresh = append(s.Edges, a), append(s.Fresh, kept.fresh)
	s.ends = append(s.ends, extent{int32(len(s.parts)), int32(len(s.paid))})
	// Writing only when it changes leaves the line shared among cores.
	if kept.fresh {
		kept.fresh = false
	}
}

// newSnapshot makes room for the sections, and says where each one's contents go.
func (p *Partial) newSnapshot() (s *Snapshot, firstEdges []int32, starts []extent) {
	s = &Snapshot{Outline: p.Outline, Partial: p}
	var beliefs, edges int32
	var end extent
	for i := range p.sections {
		from := &p.sections[i]
		s.Sections, firstEdges, starts = append(s.Sections, beliefs), append(firstEdges, edges), append(starts, end)
		beliefs, edges = beliefs+int32(len(from.Beliefs)), edges+int32(len(from.Edges))
		end = extent{end.parts + int32(len(from.parts)), end.paid + int32(len(from.paid))}
	}
	s.Sections = append(s.Sections, beliefs)
	s.layout = layout{
		Beliefs: make([]Belief, beliefs), Asks: make([]int32, beliefs), FirstEdge: make([]int32, beliefs+1),
		Edges: make([]Action, edges), Fresh: make([]bool, edges), ends: make([]extent, edges+1),
		parts: make([]Position, end.parts), paid: make([]Answer, end.paid),
	}
	return s, firstEdges, starts
}

func (s *Snapshot) copySection(block int, firstEdge int32, start extent) {
	from, first := &s.Partial.sections[block], s.Sections[block]
	copy(s.Beliefs[first:], from.Beliefs)
	copy(s.Asks[first:], from.Asks)
	copy(s.Edges[firstEdge:], from.Edges)
	copy(s.Fresh[firstEdge:], from.Fresh)
	copy(s.paid[start.paid:], from.paid)
	for i, end := range from.FirstEdge {
		s.FirstEdge[int(first)+1+i] = firstEdge + end
	}
	for e, end := range from.ends {
		s.ends[int(firstEdge)+1+e] = extent{start.parts + end.parts, start.paid + end.paid}
	}
	for k, b := range from.parts {
		s.parts[int(start.parts)+k] = s.position(Belief(b))
	}
}

// position returns where a belief of the latest snapshot is.
func (s *Snapshot) position(b Belief) Position {
	m := &s.Partial.beliefs[b]
	return s.Sections[m.block] + m.inSection
}

// find is position for any belief, and reports whether the latest snapshot has it.
func (s *Snapshot) find(b Belief) (at Position, ok bool) {
	at = s.position(b)
	return at, int(at) < len(s.Beliefs) && s.Beliefs[at] == b
}

// dropUnreached drops the actions of those beliefs that have not just been laid out. So an
// action is never kept without one at each belief that follows.
func (p *Partial) dropUnreached(beliefs []Belief) {
	for _, b := range beliefs {
		if m := &p.beliefs[b]; m.visit != p.visit {
			for a := range Action(m.options) {
				p.actions[m.firstAction+a].kept = false
			}
		}
	}
}

// Restore goes back to a snapshot.
func (p *Partial) Restore(s *Snapshot) {
	for a := range p.actions {
		p.actions[a].kept = false
	}
	for _, a := range s.Edges {
		p.actions[a].kept = true
	}
	for at, b := range s.Beliefs {
		p.beliefs[b].inSection = Position(at) - s.Sections[p.beliefs[b].block]
	}
	p.snapshot, p.extended, p.dropped = s, p.extended[:0], nil
}

// Prune drops the marked edges of the latest snapshot, and with them the beliefs that
// only they reach. Each belief must keep an edge.
func (p *Partial) Prune(dropped []bool) {
	for e, drop := range dropped {
		if drop {
			p.actions[p.snapshot.Edges[e]].kept = false
		}
	}
	if slices.Contains(dropped, true) {
		p.dropped = dropped
	}
}
