package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func total() int64 {
	var kibibytes uint64
	installed := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	_, _, _ = installed.Call(uintptr(unsafe.Pointer(&kibibytes))) // Zero means unknown.
	return int64(kibibytes) << 10
}
