package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/affix/affix/targets"
)

// workingIn returns the command lines of the processes whose folder is, or was, under dir.
func workingIn(dir string) (commands []string) {
	processes, _ := filepath.Glob("/proc/[0-9]*")
	for _, process := range processes {
		if folder, _ := os.Readlink(process + "/cwd"); strings.HasPrefix(folder, dir+"/") {
			command, _ := os.ReadFile(process + "/cmdline")
			commands = append(commands, string(command))
		}
	}
	return commands
}

func runsProgram(command string) bool {
	return strings.Contains(command, "program.simh") ||
		strings.HasSuffix(command, "./program.out\x00") && (strings.Count(command, "\x00") <= 2 || strings.Contains(command, "qemu-") || strings.HasPrefix(command, "sim65"))
}

func TestInterruptedRunLeavesNothing(t *testing.T) {
	requireAllTools(t)
	for i, target := range targets.Names() {
		temporary := t.TempDir()
		command := exec.CommandContext(t.Context(), "affix", "run", "-t", target, "-")
		command.Env, command.Stdin = append(os.Environ(), "TMPDIR="+temporary), strings.NewReader("again: goto again")
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); !slices.ContainsFunc(workingIn(temporary), runsProgram); time.Sleep(10 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("%s: the program never started", target)
			}
		}
		command.Process.Signal([]os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}[i%3])
		err := command.Wait()
		if files, _ := os.ReadDir(temporary); err == nil || len(files) > 0 || len(workingIn(temporary)) > 0 {
			t.Errorf("%s: %v; left are the files %v and the processes %q", target, err, files, workingIn(temporary))
		}
	}
}

func TestInterruptedCompileKeepsTheOldOutput(t *testing.T) {
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{"out.s": "old"})
	command := exec.CommandContext(t.Context(), "affix", "compile", "-t", "vax", "-o", filepath.Join(dir, "out.s"), "-")
	input, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	input.Write([]byte(strings.Repeat("call putchar(1)\n", 1<<14))) // more than a pipe holds, so the command is under way
	command.Process.Signal(syscall.SIGINT)
	err = command.Wait()
	if files, _ := os.ReadDir(dir); err == nil || len(files) != 1 || readFile(t, filepath.Join(dir, "out.s")) != "old" {
		t.Errorf("%v; the folder holds %v", err, files)
	}
}
