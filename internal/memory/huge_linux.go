package memory

import "golang.org/x/sys/unix"

// adviseHugePages takes a whole large allocation, which Go starts on a page boundary.
func adviseHugePages(bytes []byte) {
	_ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) // It is only advice.
}
