//go:build !linux

package main

import "math"

// systemMemory knows of no limit here.
func systemMemory(uint64) uint64 { return math.MaxUint64 }
