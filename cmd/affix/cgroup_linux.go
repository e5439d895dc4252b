package main

import (
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// groupMemory returns the least memory limit of this process's control groups and their parents. root is the file system.
//
// A group's folder depends on which part of its hierarchy is mounted. In a container whose group /docker/1 is mounted at
// /sys/fs/cgroup/memory, the group /docker/1/job is /sys/fs/cgroup/memory/job.
func groupMemory(root fs.FS) uint64 {
	allowed := uint64(math.MaxUint64)
	for line := range strings.Lines(readText(root, "/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3) // a number, the controllers, the group
		if len(fields) < 3 || fields[1] != "" && !listsMemory(fields[1]) {
			continue
		}
		unified, file := fields[1] == "", "memory.limit_in_bytes"
		if unified {
			file = "memory.max"
		}
		for _, m := range groupMounts(root, unified) {
			below, ok := strings.CutPrefix(fields[2]+"/", strings.TrimSuffix(m.group, "/")+"/")
			if !ok || strings.HasPrefix(below, "../") {
				continue
			}
			for group := path.Clean("/" + below); ; group = path.Dir(group) {
				// Only the statistics of version 1 tell of parents that are not mounted.
				_, inherited, _ := strings.Cut(readText(root, path.Join(m.folder, group, "memory.stat")), "hierarchical_memory_limit")
				for _, text := range []string{readText(root, path.Join(m.folder, group, file)), inherited} {
					if bytes, ok := firstNumber(text); ok {
						allowed = min(allowed, bytes)
					}
				}
				if group == "/" {
					break
				}
			}
		}
	}
	return allowed
}

// A groupMount shows a group and all below it in a folder.
type groupMount struct{ group, folder string }

// groupMounts returns the mounts of version 2's unified hierarchy, or of version 1's for memory. If none is listed, it guesses.
func groupMounts(root fs.FS, unified bool) (mounts []groupMount) {
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	for line := range strings.Lines(readText(root, "/proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after) // the latter is a type, a source and options
		if len(place) < 5 || len(system) < 3 {
			continue
		}
		if unified && system[0] == "cgroup2" || !unified && system[0] == "cgroup" && listsMemory(system[2]) {
			mounts = append(mounts, groupMount{unescape(place[3]), unescape(place[4])})
		}
	}
	switch {
	case mounts != nil:
		return mounts
	case unified:
		return []groupMount{{"/", "/sys/fs/cgroup"}}
	}
	return []groupMount{{"/", "/sys/fs/cgroup/memory"}}
}

func listsMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// readText returns "" for a file that cannot be read.
func readText(root fs.FS, file string) string {
	text, _ := fs.ReadFile(root, strings.TrimPrefix(file, "/"))
	return string(text)
}

func firstNumber(text string) (n uint64, ok bool) {
	_, err := fmt.Sscan(text, &n)
	return n, err == nil
}
