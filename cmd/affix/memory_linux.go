package main

import (
	"fmt"
	"math"
	"os"
	"path"
	"strings"
	"syscall"
)

// systemMemory returns the bytes that resource limits and control groups allow the Go run time, which has mapped some already.
func systemMemory(mapped uint64) uint64 {
	allowed := uint64(math.MaxUint64)
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		allowed = limit.Cur
	}
	// Much of the address space is reserved at start-up, and never holds data. The heap takes the rest an arena at a time.
	const arena = 64 << 20
	if pages, ok := firstNumber("/proc/self/statm"); ok && syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		reserved := pages*uint64(os.Getpagesize()) - mapped + arena
		allowed = min(allowed, limit.Cur-min(reserved, limit.Cur))
	}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		file := ""
		if group, ok := strings.CutPrefix(strings.TrimSpace(line), "0::"); ok {
			file = path.Join("/sys/fs/cgroup", group, "memory.max")
		} else if _, group, ok := strings.Cut(strings.TrimSpace(line), ":memory:"); ok {
			file = path.Join("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")
		}
		if bytes, ok := firstNumber(file); ok {
			allowed = min(allowed, bytes)
		}
	}
	return allowed
}

func firstNumber(file string) (n uint64, ok bool) {
	text, _ := os.ReadFile(file)
	_, err := fmt.Sscan(string(text), &n)
	return n, err == nil
}
