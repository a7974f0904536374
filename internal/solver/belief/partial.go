package belief

import (
	"context"
	"slices"
)

// Belief numbers a belief that a Partial has reached. The number never changes,
// so callers keep what they know of beliefs and actions in plain slices.
type Belief int32

// Action numbers an option at such a belief. A belief's actions are consecutive.
type Action int32

// Partial is a part of a team's belief DAG: some actions, with the beliefs that
// they reach. Once it has been extended, each of those has an action, and the
// flows through it are strategies of the team.
type Partial struct {
	*Search
	start   []Belief
	beliefs []member
	actions []action
	parts   []Belief
	paid    []Answer

	// snapshot is the latest. Since then the extended beliefs have gained actions, and
	// the edges that dropped marks have gone, unless that is nil.
	snapshot *Snapshot
	extended []Belief
	dropped  []bool
	// Beliefs wait to be laid out in a list for each question.
	sections     []section
	firstWaiting []Belief
	visit        uint32

	evaluation
}

type member struct {
	question, options int32
	firstAction       Action
	nextWaiting       Belief
	// visit names the last walk that reached the belief.
	visit uint32
	// The belief is so far into its block's section of the latest snapshot, if it is there.
	block, inSection int32
}

// action locates its parts and its paid answers, once it has first been kept.
type action struct {
	firstPart, endPart     int32
	firstPaid, endPaid     int32
	described, kept, fresh bool
}

const noBelief Belief = -1

// NewPartial returns a Partial with no actions. A Search can serve only one.
func NewPartial(s *Search) *Partial {
	p := &Partial{Search: s, sections: newSections(s.Outline)}
	p.firstWaiting = slices.Repeat([]Belief{noBelief}, len(s.Questions))
	for _, root := range s.roots {
		p.start = append(p.start, p.admit(root))
	}
	p.Snapshot()
	return p
}

// NumActions bounds the numbers of the actions so far.
func (p *Partial) NumActions() int { return len(p.actions) }

// KeepAll extends the Partial to the whole DAG. If that has over maxActions
// actions, or ctx ends, it leaves the Partial as it was and reports false.
func (p *Partial) KeepAll(ctx context.Context, maxActions int) bool {
	before, count := p.Snapshot(), 0
	if len(before.Edges) > maxActions {
		return false
	}
	whole := p.walk(func(b Belief) bool {
		options := p.beliefs[b].options
		if count += int(options); count > maxActions || ctx.Err() != nil {
			return false
		}
		for option := range options {
			p.keep(b, option)
		}
		return true
	})
	if !whole {
		p.Restore(before)
	}
	return whole
}

// walk calls enter at each reached belief before it follows that one's kept actions,
// which enter may add to. It stops if enter reports false, and then does so too.
func (p *Partial) walk(enter func(Belief) bool) bool {
	p.visit++
	for pending := slices.Clone(p.start); len(pending) > 0; pending = pending[1:] {
		b := pending[0]
		if p.beliefs[b].visit == p.visit {
			continue
		}
		if p.beliefs[b].visit = p.visit; !enter(b) {
			return false
		}
		for option := range p.beliefs[b].options {
			if p.kept(b, option) {
				pending = append(pending, p.following(b, option)...)
			}
		}
	}
	return true
}

func (p *Partial) action(b Belief, option int32) *action {
	return &p.actions[p.beliefs[b].firstAction+Action(option)]
}

func (p *Partial) kept(b Belief, option int32) bool { return p.action(b, option).kept }

// following returns the beliefs that follow a kept option.
func (p *Partial) following(b Belief, option int32) []Belief {
	a := p.action(b, option)
	return p.parts[a.firstPart:a.endPart]
}

// keep adds an option of a belief, and reports whether it is new.
func (p *Partial) keep(b Belief, option int32) bool {
	if p.kept(b, option) {
		return false
	}
	if !p.action(b, option).described {
		described := p.describe(p.nodeOf(b), option)
		*p.action(b, option) = described
	}
	a := p.action(b, option)
	a.kept, a.fresh, p.extended = true, true, append(p.extended, b)
	return true
}

func (p *Partial) nodeOf(b Belief) *node { return p.main.node(p.members[b]) }

func (p *Partial) describe(n *node, option int32) action {
	a := action{firstPart: int32(len(p.parts)), firstPaid: int32(len(p.paid)), described: true}
	for _, part := range p.main.partsOf(n, option) {
		p.parts = append(p.parts, p.admit(part))
	}
	for _, at := range p.main.asked(n) {
		answer := p.Answer(at, option)
		if s := p.Sequence(answer); s != NoSequence && p.Tree.Paid(s) {
			p.paid = append(p.paid, answer)
		}
	}
	a.endPart, a.endPaid = int32(len(p.parts)), int32(len(p.paid))
	return a
}

// admit gives a belief a number, unless it has one.
func (p *Partial) admit(r ref) Belief {
	n := p.main.node(r)
	if n.member == 0 {
		p.members = append(p.members, r)
		span := &p.Spans[n.question]
		p.beliefs = append(p.beliefs, member{question: n.question, options: span.options, block: span.Block, firstAction: Action(len(p.actions))})
		p.actions = append(p.actions, make([]action, span.options)...)
		n.member = int32(len(p.members))
	}
	return Belief(n.member - 1)
}
