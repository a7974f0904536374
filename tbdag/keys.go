package tbdag

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"

	"tmecor/internal/memory"
)

// appendKey writes a list of numbers as the differences between them, which for
// a belief take little more than a byte a site.
func appendKey[T ~int32](key []byte, list []T) []byte {
	var previous T
	for _, item := range list {
		key = binary.AppendUvarint(key, uint64(uint32(item-previous)))
		previous = item
	}
	return key
}

func decodeKey[T ~int32](list []T, key []byte) []T {
	var previous T
	for i := 0; i < len(key); i++ {
		difference := uint64(key[i])
		if difference >= 0x80 {
			var size int
			difference, size = binary.Uvarint(key[i:])
			i += size - 1
		}
		previous += T(difference)
		list = append(list, previous)
	}
	return list
}

var keySeed = maphash.MakeSeed()

func hashKey(key []byte) uint32 { return uint32(maphash.Bytes(keySeed, key)) }

// keyTable numbers distinct keys in order of arrival. Unlike a Go map it takes
// hashes computed on other cores, and holds no pointers for the collector.
type keyTable struct {
	slots []keySlot
	ends  []int
	bytes []byte
}

type keySlot struct {
	hash uint32
	// number is the key's number plus one, or 0 in an empty slot.
	number int32
}

const initialSlots = 4

func (t *keyTable) len() int { return len(t.ends) }

func (t *keyTable) key(number int) []byte {
	if number == 0 {
		return t.bytes[:t.ends[0]]
	}
	return t.bytes[t.ends[number-1]:t.ends[number]]
}

// intern returns the key's number, and whether the key is new.
func (t *keyTable) intern(key []byte, hash uint32) (number int, isNew bool) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := &t.slots[i]
		if slot.number == 0 {
			t.bytes = append(reserve(t.bytes, len(key)), key...)
			t.ends = append(reserve(t.ends, 1), len(t.bytes))
			*slot = keySlot{hash, int32(len(t.ends))}
			return len(t.ends) - 1, true
		}
		if slot.hash == hash && bytes.Equal(t.key(int(slot.number-1)), key) {
			return int(slot.number - 1), false
		}
	}
}

func (t *keyTable) grow() {
	old := t.slots
	t.slots = memory.Large[keySlot](max(initialSlots, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.number == 0 {
			continue
		}
		i := slot.hash & mask
		for t.slots[i].number != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = slot
	}
}

// reserve makes room by doubling: append's gentler growth would copy a large
// array five times over.
func reserve[T any](list []T, extra int) []T {
	if len(list)+extra <= cap(list) {
		return list
	}
	return append(memory.Large[T](max(2*cap(list), len(list)+extra))[:0], list...)
}
