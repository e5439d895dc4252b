package main

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"
)

// runSafely runs the chosen command. A panic becomes an error.
func runSafely(line *kong.Context, s *session) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n  in %s, version %s\n  this is a fault in affix; please report it, with the command and its files",
				cause, panicSite(), version())
		}
	}()
	return line.Run(s)
}

// panicSite names the place where the panic in hand began, which is below any that passed it on.
func panicSite() (site string) {
	var callers [100]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if frame.Function == "runtime.gopanic" {
			site = ""
		} else if site == "" && !strings.HasPrefix(frame.Function, "runtime.") {
			site = fmt.Sprintf("%s, line %d", frame.Function, frame.Line)
		}
	}
	return site
}
