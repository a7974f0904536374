package tbdag

// layerDraft collects the sums below one layer of decisions: one for each option
// that leads to several things, and shared groups that those refer to.
type layerDraft struct {
	// decisions counts the decisions of all layers so far.
	decisions int
	// firstEdge is the first edge that may hold a sumRef.
	firstEdge int

	sumEnds  []int32
	sumParts []ref

	groups     []groupDraft
	groupParts []ref
	// groupTable is keyed by a group's parts, and bundleTable by its sequences;
	// the slices beside them give the group for each key.
	groupTable, bundleTable keyTable
	groupRefs, bundleRefs   []ref

	parts, scratch []ref
	key            []byte
}

type groupDraft struct {
	first, end int32
	// uses counts references from sums; direct is set by one from a decision.
	uses   int32
	direct bool
	vertex Vertex
}

// shared reports whether a vertex of its own takes fewer edges than copies would.
func (g groupDraft) shared() bool {
	size := int64(g.end - g.first)
	return g.direct || int64(g.uses)+size < int64(g.uses)*size
}

func (l *layerDraft) addGroup(parts []ref) ref {
	first := len(l.groupParts)
	l.groupParts = append(reserve(l.groupParts, len(parts)), parts...)
	l.groups = append(reserve(l.groups, 1), groupDraft{first: int32(first), end: int32(len(l.groupParts))})
	return newRef(sumRef, groupBit|(len(l.groups)-1))
}

func (l *layerDraft) group(parts []ref) ref {
	l.key = appendKey(l.key[:0], parts)
	number, isNew := l.groupTable.intern(l.key, hashKey(l.key))
	if isNew {
		l.groupRefs = append(l.groupRefs, l.addGroup(parts))
	}
	return l.groupRefs[number]
}

// bundle returns the ref for a key that lists ended sequences.
func (l *layerDraft) bundle(key []byte, hash uint32) ref {
	number, isNew := l.bundleTable.intern(key, hash)
	if isNew {
		l.scratch = decodeKey(l.scratch[:0], key)
		for i, sequence := range l.scratch {
			l.scratch[i] = newRef(sequenceRef, int(sequence))
		}
		bundle := l.scratch[0]
		if len(l.scratch) > 1 {
			bundle = l.addGroup(l.scratch)
		}
		l.bundleRefs = append(l.bundleRefs, bundle)
	}
	return l.bundleRefs[number]
}

// groupOf returns the group that a ref stands for, or nil.
func (l *layerDraft) groupOf(r ref) *groupDraft {
	if kind, index := splitRef(r); kind == sumRef && index&groupBit != 0 {
		return &l.groups[index&^groupBit]
	}
	return nil
}

// sum returns the ref that an option's edge leads to.
func (l *layerDraft) sum(parts []ref) ref {
	if len(parts) == 0 {
		parts = append(parts, l.group(nil))
	}
	for _, part := range parts {
		if group := l.groupOf(part); group != nil {
			group.uses++
			group.direct = group.direct || len(parts) == 1
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	l.sumParts = append(reserve(l.sumParts, len(parts)), parts...)
	l.sumEnds = append(reserve(l.sumEnds, 1), int32(len(l.sumParts)))
	return newRef(sumRef, len(l.sumEnds)-1)
}

// flush adds the sums and the shared groups to the DAG, and starts afresh.
func (l *layerDraft) flush(d *DAG) {
	firstSum := Vertex(d.NumVertices())
	next := firstSum + Vertex(len(l.sumEnds))
	for i := range l.groups {
		if l.groups[i].shared() {
			l.groups[i].vertex = next
			next++
		}
	}
	for e := l.firstEdge; e < len(d.Child); e++ {
		if group := l.groupOf(d.Child[e]); group != nil {
			d.Child[e] = group.vertex
		} else if kind, index := splitRef(d.Child[e]); kind == sumRef {
			d.Child[e] = firstSum + Vertex(index)
		}
	}

	d.label = reserve(d.label, int(next-firstSum))
	d.FirstEdge = reserve(d.FirstEdge, int(next-firstSum))
	d.Child = reserve(d.Child, len(l.sumParts)+2*len(l.groupParts))
	l.flushSums(d)
	for _, group := range l.groups {
		if group.shared() {
			d.addVertex(noLabel)
			d.Child = append(d.Child, l.groupParts[group.first:group.end]...)
		}
	}
	d.closeLayer(Sum)

	l.firstEdge = len(d.Child)
	l.sumEnds, l.sumParts, l.groups, l.groupParts = l.sumEnds[:0], l.sumParts[:0], l.groups[:0], l.groupParts[:0]
	l.groupTable, l.bundleTable = keyTable{}, keyTable{}
	l.groupRefs, l.bundleRefs = l.groupRefs[:0], l.bundleRefs[:0]
}

func (l *layerDraft) flushSums(d *DAG) {
	start := int32(0)
	for _, end := range l.sumEnds {
		d.addVertex(noLabel)
		for _, part := range l.sumParts[start:end] {
			switch group := l.groupOf(part); {
			case group == nil:
				d.Child = append(d.Child, part)
			case group.shared():
				d.Child = append(d.Child, group.vertex)
			default:
				d.Child = append(d.Child, l.groupParts[group.first:group.end]...)
			}
		}
		start = end
	}
	d.closeLayer(Sum)
}
