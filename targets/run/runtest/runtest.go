// Package runtest lets a test say which tools it needs.
//
// Without them the test is skipped, or fails if AFFIX_REQUIRE_TOOLS is set. The go
// command hides all that a passing package prints, so each reason for skipping
// is also written once straight to the go command's standard error, or failing
// that to the terminal.
package runtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/affix/affix/targets/run"
)

// Require ends the test unless tc can run programs.
func Require(t testing.TB, tc *run.Toolchain) {
	t.Helper()
	if err := tc.Check(); err != nil {
		skip(t, err)
	}
}

// RequireCommand returns the path of a command, or ends the test.
func RequireCommand(t testing.TB, name string) string {
	t.Helper()
	path := run.Find(name).Path
	if path == "" {
		skip(t, &run.MissingError{Names: []string{name}, Hint: "run `make tools`"})
	}
	return path
}

var announced sync.Map // of reasons

func skip(t testing.TB, reason error) {
	t.Helper()
	if os.Getenv("AFFIX_REQUIRE_TOOLS") != "" {
		t.Fatalf("AFFIX_REQUIRE_TOOLS is set: %v", reason)
	}
	if _, seen := announced.LoadOrStore(reason.Error(), true); !seen && !testing.Verbose() {
		announce(fmt.Sprintf("SKIP  %s: %s and any test with the same need: %v\n",
			strings.TrimSuffix(filepath.Base(os.Args[0]), ".test"), t.Name(), reason))
	}
	t.Skip(reason)
}

// announce prints a line past the go command's capture of test output.
func announce(line string) {
	// A regular file is left alone: the go command, writing at its own offset,
	// would overwrite the line.
	parent := fmt.Sprintf("/proc/%d/", os.Getppid())
	paths := []string{"/dev/tty"}
	if name, _ := os.ReadFile(parent + "comm"); string(name) == "go\n" {
		if info, err := os.Stat(parent + "fd/2"); err == nil && !info.Mode().IsRegular() {
			paths = []string{parent + "fd/2", "/dev/tty"}
		}
	}
	for _, path := range paths {
		if out, err := os.OpenFile(path, os.O_WRONLY, 0); err == nil {
			defer out.Close()
			fmt.Fprint(out, line)
			return
		}
	}
}
