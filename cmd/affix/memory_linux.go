package main

import (
	"math"
	"os"
	"syscall"
)

// systemMemory returns the bytes that resource limits and control groups allow the Go run time, which has mapped some already.
func systemMemory(mapped uint64) uint64 {
	root, allowed := os.DirFS("/"), uint64(math.MaxUint64)
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		allowed = limit.Cur
	}
	// Much of the address space is reserved at start-up, and never holds data. The heap takes the rest an arena at a time.
	const arena = 64 << 20
	if pages, ok := firstNumber(readText(root, "/proc/self/statm")); ok && syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		reserved := pages*uint64(os.Getpagesize()) - mapped + arena
		allowed = min(allowed, limit.Cur-min(reserved, limit.Cur))
	}
	return min(allowed, groupMemory(root))
}
