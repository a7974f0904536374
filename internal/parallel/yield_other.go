//go:build !linux

package parallel

// yieldThread does nothing where package syscall has no call for it.
func yieldThread() {}
