// Package parallel shares numbered jobs among the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each does the jobs from 0 to jobs-1, handing them out in order, and waits for them all.
//
// There are no more workers than mostWorkers, than jobs or than processors, and the caller's goroutine is the first.
// Each calls newWorker once, for the function that does its jobs, so what that closes over is the worker's own.
//
// After a panic no further job starts. The panic is passed on here, where the caller can recover from it.
func Each(jobs, mostWorkers int, newWorker func() func(job int)) {
	var (
		taken   atomic.Int64
		failure atomic.Pointer[any]
		others  sync.WaitGroup
	)
	work := func() {
		do := newWorker()
		for job := int(taken.Add(1) - 1); job < jobs; job = int(taken.Add(1) - 1) {
			do(job)
		}
	}
	stop := func() {
		taken.Store(int64(jobs))
		others.Wait()
	}
	// The caller's own panic is not recovered, so that it keeps its stack.
	defer stop()
	for range min(jobs, mostWorkers, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.CompareAndSwap(nil, &cause)
					taken.Store(int64(jobs))
				}
			}()
			work()
		})
	}
	work()
	stop()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
