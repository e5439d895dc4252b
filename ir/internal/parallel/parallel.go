// Package parallel shares work among the processors.
package parallel

import (
	"runtime"
	"sync"
)

// Run calls work on up to most goroutines, this one among them, and waits for all.
// A panic in any of them is passed on here, where the caller can recover from it.
func Run(most int, work func()) {
	count := max(1, min(most, runtime.GOMAXPROCS(0)))
	panics := make(chan any, count)
	var others sync.WaitGroup
	for range count - 1 {
		others.Go(func() {
			defer func() { panics <- recover() }()
			work()
		})
	}
	work()
	others.Wait()
	for len(panics) > 0 {
		if cause := <-panics; cause != nil {
			panic(cause)
		}
	}
}
