package main

import (
	"fmt"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// runSafely runs the chosen command, unless it would overwrite its input. A panic becomes an error.
func runSafely(line *kong.Context, s *session) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n  in %s, version %s\n  this is a fault in affix; please report it, with the command and its files",
				cause, panicSite(), version())
		}
	}()
	if err := refuseOverwrite(line); err != nil {
		return err
	}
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

// inputFlags are the flags that name a file to read. So may any positional argument.
var inputFlags = []string{"target", "against"}

// refuseOverwrite fails if -o names a file that the command line also gives as input, by whatever path.
func refuseOverwrite(line *kong.Context) error {
	var output string
	var inputs []string
	for _, part := range line.Path {
		switch {
		case part.Positional != nil:
			inputs = append(inputs, texts(part.Positional.Target)...)
		case part.Flag != nil && part.Flag.Name == "output":
			output = part.Flag.Target.String()
		case part.Flag != nil && slices.Contains(inputFlags, part.Flag.Name):
			inputs = append(inputs, texts(part.Flag.Target)...)
		}
	}
	written, err := os.Stat(output)
	if err != nil || !written.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		read, err := os.Stat(input)
		if input == "-" {
			read, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(read, written) {
			return usageError{fmt.Errorf("-o %s would overwrite this command's input", output)}
		}
	}
	return nil
}

func texts(argument reflect.Value) []string {
	switch value := argument.Interface().(type) {
	case string:
		return []string{value}
	case []string:
		return value
	}
	return nil
}
