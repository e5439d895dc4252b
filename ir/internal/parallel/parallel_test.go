package parallel

import (
	"runtime"
	"sync/atomic"
	"testing"
)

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
			Run(4, func() {
				if started.Add(1)-1 == failing {
					panic("broken")
				}
			})
		}()
	}
}
