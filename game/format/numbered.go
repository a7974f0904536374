package format

// numbered maps a file's numbers to what they stand for. Most files count up
// from 1, for which a slice is several times faster than a large map.
type numbered[T any] struct {
	fromOne []*T
	others  map[int]*T
}

func (n *numbered[T]) get(number int) *T {
	if number >= 1 && number <= len(n.fromOne) {
		return n.fromOne[number-1]
	}
	return n.others[number]
}

// define is for a number that get does not know.
func (n *numbered[T]) define(number int, value *T) {
	switch {
	case number == len(n.fromOne)+1:
		n.fromOne = append(n.fromOne, value)
	case n.others == nil:
		n.others = map[int]*T{number: value}
	default:
		n.others[number] = value
	}
}
