package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// defaultMemory is what a run may take if neither the system nor GOMEMLIMIT says.
const defaultMemory = 4 << 30

// watchMemory ends the run with a message when memory is nearly used up, which the Go
// run time would do with a page of stack traces. A short run is over before it looks.
func watchMemory() {
	budget := uint64(defaultMemory)
	if os.Getenv("GOMEMLIMIT") != "" {
		budget = uint64(debug.SetMemoryLimit(-1))
	}
	time.AfterFunc(20*time.Millisecond, func() {
		advice := "GOMEMLIMIT=16GiB in the environment, for example, allows more"
		if allowed := systemMemory(readMetric(mappedBytes)); allowed < budget {
			budget, advice = allowed, "the system allows this process no more"
		}
		awaitShortage(budget)
		fmt.Fprintf(os.Stderr, "affix: the input is too large for %d MB of memory\n  %s\n", budget>>20, advice)
		os.Exit(statusBadInput)
	})
}

const (
	liveBytes   = "/gc/heap/live:bytes"
	mappedBytes = "/memory/classes/total:bytes"
)

// awaitShortage returns while there is still room for the collector, and for one more large allocation.
func awaitShortage(budget uint64) {
	percent := budget / 100
	for readMetric(liveBytes) < 55*percent && readMetric(mappedBytes) < 75*percent {
		// Reading a program sets a limit of its own for a while.
		if target := int64(65 * percent); debug.SetMemoryLimit(-1) > target {
			debug.SetMemoryLimit(target)
		}
		time.Sleep(5 * time.Millisecond)
	}
}

func readMetric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// paceCollector collects garbage only near the memory that compiling an IR file should take, until
// the function it returns is called. Most of that memory is in use to the end, so collecting
// sooner finds nothing, and later doubles the peak.
func (in programInput) paceCollector() (restore func()) {
	info, err := os.Stat(in.Files[0])
	if err != nil || !in.isIR(in.Files[0]) || os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	limit := 19*info.Size()/2 + 18<<20
	oldPercent, oldLimit := debug.SetGCPercent(-1), debug.SetMemoryLimit(limit)
	done := make(chan struct{})
	go func() {
		for tick := time.Tick(20 * time.Millisecond); ; {
			select {
			case <-done:
				return
			case <-tick:
			}
			// Very terse text needs more. Held to the limit, the collector would never stop.
			if live := int64(readMetric(liveBytes)); live > limit/20*19 {
				limit = live / 4 * 5
				debug.SetMemoryLimit(limit)
			}
		}
	}()
	return func() {
		done <- struct{}{}
		debug.SetMemoryLimit(oldLimit)
		debug.SetGCPercent(oldPercent)
	}
}
