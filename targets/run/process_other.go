//go:build !linux

package run

import "os/exec"

// runBound runs cmd. Nothing here ties a child to its parent, so a simulator
// whose parent is killed runs on to its step limit.
func runBound(cmd *exec.Cmd) error { return cmd.Run() }
