package main

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// systemMemory returns the bytes that resource limits and control groups allow the Go run time, which has mapped some already.
func systemMemory(mapped uint64) uint64 {
	root := os.DirFS("/")
	var space, data, other uint64 // in pages; 0 if unknown
	fmt.Sscan(readText(root, "/proc/self/statm"), &space, &other, &other, &other, &other, &data)
	// left is what a limit leaves after the part of those pages that is not the run time's.
	left := func(resource int, pages, spare uint64) uint64 {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil {
			return math.MaxUint64
		}
		taken := max(pages*uint64(os.Getpagesize()), mapped) - mapped + spare
		return limit.Cur - min(taken, limit.Cur)
	}
	// Data includes static variables and the stacks of threads. Much of the address space is reserved
	// at start-up and never holds data; the heap takes the rest an arena at a time.
	const arena = 64 << 20
	return min(left(syscall.RLIMIT_DATA, data, 0), left(syscall.RLIMIT_AS, space, arena), groupMemory(root))
}
