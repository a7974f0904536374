package exact

// A sparse matrix is a list of lines, which are its rows or its columns. It is built one line after another.
type sparse[T any] struct {
	start, index []int32
	value        []T
}

// newSparse returns an empty matrix with room for the given numbers of lines and entries.
func newSparse[T any](lines, entries int) sparse[T] {
	return sparse[T]{make([]int32, 1, lines+1), make([]int32, 0, entries), make([]T, 0, entries)}
}

func (s *sparse[T]) lines() int { return len(s.start) - 1 }

func (s *sparse[T]) line(i int) ([]int32, []T) {
	from, to := s.start[i], s.start[i+1]
	return s.index[from:to], s.value[from:to]
}

func (s *sparse[T]) add(index int32, value T) {
	s.index = append(s.index, index)
	s.value = append(s.value, value)
}

func (s *sparse[T]) endLine() { s.start = append(s.start, int32(len(s.index))) }

// pick returns the matrix of the chosen lines.
func (s *sparse[T]) pick(lines []int32) sparse[T] {
	entries := 0
	for _, i := range lines {
		entries += int(s.start[i+1] - s.start[i])
	}
	picked := newSparse[T](len(lines), entries)
	for _, i := range lines {
		index, value := s.line(int(i))
		for k := range index {
			picked.add(index[k], value[k])
		}
		picked.endLine()
	}
	return picked
}

// transpose stores the matrix the other way, given that every index is below width.
func (s *sparse[T]) transpose(width int) sparse[T] {
	next := make([]int32, width+2)
	for _, i := range s.index {
		next[i+2]++
	}
	for i := range width {
		next[i+2] += next[i+1]
	}
	t := sparse[T]{next[:width+1], make([]int32, len(s.index)), make([]T, len(s.index))}
	for line := range s.lines() {
		index, value := s.line(line)
		for k, i := range index {
			at := next[i+1]
			next[i+1]++
			t.index[at], t.value[at] = int32(line), value[k]
		}
	}
	return t
}

// renumber replaces each index i by to[i].
func (s *sparse[T]) renumber(to []int32) {
	for k, i := range s.index {
		s.index[k] = to[i]
	}
}
