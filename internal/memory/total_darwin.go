package memory

import "golang.org/x/sys/unix"

func total() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize") // Zero means unknown.
	return int64(bytes)
}
