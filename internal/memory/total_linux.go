package memory

import (
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// total returns the machine's memory, or the limit of a container or batch job
// if that is lower.
func total() int64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return 0
	}
	bytes := int64(info.Totalram) * int64(info.Unit)
	for _, file := range limitFiles() {
		text, _ := os.ReadFile(file) // Most do not exist.
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			bytes = min(bytes, limit)
		}
	}
	return bytes
}

// limitFiles lists where this process's control groups and their ancestors may
// state a memory limit, in both versions of the interface.
func limitFiles() []string {
	groups, _ := os.ReadFile("/proc/self/cgroup")
	var files []string
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			files = append(files, path.Join("/sys/fs/cgroup", group, "memory.max"),
				path.Join("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"))
			if group == "/" {
				break
			}
		}
	}
	return files
}
