package parallel

import (
	"runtime"
	"sync/atomic"
	"testing"
)

func TestEveryJobIsDoneOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, c := range []struct{ jobs, most, workers int }{{0, 9, 1}, {2, 9, 2}, {1000, 0, 1}, {1000, 1, 1}, {1000, 3, 3}, {1000, 9, 4}} {
		var workers atomic.Int32
		done := make([]atomic.Int32, c.jobs)
		Each(c.jobs, c.most, func() func(int) {
			workers.Add(1)
			last := -1
			return func(job int) {
				if job <= last {
					t.Errorf("%+v: job %d after %d", c, job, last)
				}
				last = job
				done[job].Add(1)
			}
		})
		if got := int(workers.Load()); got != c.workers {
			t.Errorf("%+v: %d workers", c, got)
		}
		for job := range done {
			if n := done[job].Load(); n != 1 {
				t.Errorf("%+v: job %d was done %d times", c, job, n)
			}
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for failing := range int32(4) {
		func() {
			defer func() {
				if got := recover(); got != "broken" {
					t.Errorf("worker %d: recovered %v", failing, got)
				}
			}()
			var started atomic.Int32
			Each(100, 4, func() func(int) {
				if started.Add(1)-1 == failing {
					panic("broken")
				}
				return func(int) {}
			})
		}()
	}
}
