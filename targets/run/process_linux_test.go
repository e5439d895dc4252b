package run_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/affix/affix/targets/run"
	"github.com/affix/affix/targets/run/runtest"
)

func TestSimulatorDiesWithItsParent(t *testing.T) {
	runtest.Require(t, vax.Toolchain)
	const childDir = "AFFIX_TEST_CHILD_DIR"
	if dir := os.Getenv(childDir); dir != "" {
		vax.mustRun(t, vax.main(vax.spin), run.Options{Keep: dir, MaxSteps: 1 << 31})
		return
	}
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), childDir+"="+dir)
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	await(t, "the simulator to start", 30*time.Second, func() bool {
		_, err := os.Stat(filepath.Join(dir, "program.log"))
		return err == nil && isWorkingDir(dir)
	})
	parent.Process.Kill()
	parent.Wait()
	await(t, "the simulator to die", 5*time.Second, func() bool { return !isWorkingDir(dir) })
}

func isWorkingDir(dir string) bool {
	links, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, link := range links {
		if target, _ := os.Readlink(link); target == dir {
			return true
		}
	}
	return false
}

func await(t *testing.T, what string, patience time.Duration, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
