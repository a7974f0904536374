package verify

import "tmecor/game"

// scope is an immutable set of infosets; nil is the empty one. It is a binary
// trie on an infoset's number, highest bit first, so that the scopes of a long
// chain of plans share nearly all their memory.
type scope [2]*scope

// member ends the path of every infoset in a scope.
var member = new(scope)

func singleton(infoset game.Infoset, bits int) *scope {
	s := member
	for bit := range bits {
		above := new(scope)
		above[infoset>>bit&1] = s
		s = above
	}
	return s
}

func (s *scope) holds(infoset game.Infoset, bits int) bool {
	for bit := bits - 1; bit >= 0 && s != nil; bit-- {
		s = s[infoset>>bit&1]
	}
	return s != nil
}

// union returns the union of two scopes, and whether they have a common member.
func union(g *guard, a, b *scope) (both *scope, overlap bool) {
	switch {
	case a == nil:
		return b, false
	case b == nil:
		return a, false
	case a == b:
		return a, true
	}
	g.spend(1)
	low, lowOverlap := union(g, a[0], b[0])
	high, highOverlap := union(g, a[1], b[1])
	both = a
	if low != a[0] || high != a[1] {
		both = &scope{low, high}
	}
	return both, lowOverlap || highOverlap
}
