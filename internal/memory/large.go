package memory

import "unsafe"

// hugePage is the size from which a slice can sit on huge pages.
const hugePage = 2 << 20

// Large is make for a slice that may take many megabytes and be read all over.
// Huge pages spare it most of its page faults and address translations.
func Large[T any](length int) []T {
	slice := make([]T, length)
	var element T
	if size := length * int(unsafe.Sizeof(element)); size >= 2*hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(slice))), size))
	}
	return slice
}
