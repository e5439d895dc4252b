package main

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestGroupMemory(t *testing.T) {
	const (
		none     = math.MaxUint64
		v1, v2   = "sys/fs/cgroup/memory/", "sys/fs/cgroup/"
		limit    = "memory.limit_in_bytes"
		unified  = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
		host     = "36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
		docker   = "33 32 0:30 /docker/1 /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu\n36 32 0:33 /docker/1 /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n"
		hybrid   = host + "42 32 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
		anywhere = `36 32 0:33 /a\134x2db /my\040groups rw - cgroup none rw,cpu,memory` + "\n"
	)
	type files map[string]string
	for _, c := range []struct {
		name, groups, mounts string
		files                files
		want                 uint64
	}{
		{"nothing", "", "", nil, none},
		{"v2, own", "0::/a/b", unified, files{v2 + "a/b/memory.max": "100", v2 + "a/memory.max": "200"}, 100},
		{"v2, a parent's", "0::/a/b/c", unified, files{v2 + "a/b/c/memory.max": "max", v2 + "a/b/memory.max": "300", v2 + "a/memory.max": "200"}, 200},
		{"v2, a sibling's", "0::/a/b", unified, files{v2 + "a/b/memory.max": "max", v2 + "a/c/memory.max": "100"}, none},
		{"v2, in a namespace", "0::/", unified, files{v2 + "memory.max": "100"}, 100},
		{"v2, outside the namespace", "0::/../a", unified, files{v2 + "memory.max": "100"}, none},
		{"v2, no list of mounts", "0::/a/b:c", "", files{v2 + "a/b:c/memory.max": "100"}, 100},
		{"v1, a parent's", "4:memory:/a/b\n1:cpu:/c\n0::/", hybrid, files{v1 + "a/b/" + limit: "9223372036854771712", v1 + "a/" + limit: "200", v1 + "c/" + limit: "1"}, 200},
		{"v1, Docker", "4:memory:/docker/1", docker, files{v1 + limit: "100"}, 100},
		{"v1, within Docker", "4:memory:/docker/1/job", docker, files{v1 + limit: "200", v1 + "job/" + limit: "100"}, 100},
		{"v1, above Docker", "4:memory:/docker/1", docker, files{v1 + limit: "200", v1 + "memory.stat": "cache 1\nhierarchical_memory_limit 100\nrss 2"}, 100},
		{"v1, another container", "4:memory:/docker/12", docker, files{v1 + limit: "100"}, none},
		{"v1, Docker with no list of mounts", "4:memory:/docker/1", "", files{v1 + limit: "100"}, 100},
		{"v1, mounted elsewhere with another controller", `4:cpu,memory:/a\x2db/c`, anywhere, files{"my groups/c/" + limit: "100"}, 100},
		{"garbage", "0\n::\n4:memory", "- - -\n1 - cgroup2", files{v2 + "memory.max": "-"}, none},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups + "\n")}, "proc/self/mountinfo": {Data: []byte(c.mounts)}}
		for name, text := range c.files {
			root[name] = &fstest.MapFile{Data: []byte(text + "\n")}
		}
		if got := groupMemory(root); got != c.want {
			t.Errorf("%s: the limit is %d, want %d", c.name, got, c.want)
		}
	}
}
