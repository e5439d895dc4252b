package run

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/affix/affix/md"
)

// A Tool is a command that a toolchain needs.
type Tool struct {
	Name string
	Path string // "" if it is missing
}

// Tools lists the commands that the description names, and where each is.
func (tc *Toolchain) Tools() []Tool {
	t := tc.tools
	if t == nil {
		return nil
	}
	var list []Tool
	for _, c := range slices.Concat([]md.Command{t.Assemble}, t.Link, []md.Command{t.Symbols, t.Size, t.Execute, t.Cycles, t.Simulate}) {
		if len(c) == 0 || isBuilt(c) {
			continue
		}
		if tool := Find(c[0]); !slices.Contains(list, tool) {
			list = append(list, tool)
		}
	}
	return list
}

// Check returns nil if programs can be run, and a [*MissingError] that names
// every missing tool if that is why not.
func (tc *Toolchain) Check() error {
	if tc.tools == nil {
		return errNoTools
	}
	var missing []string
	for _, tool := range tc.Tools() {
		if tool.Path == "" {
			missing = append(missing, tool.Name)
		}
	}
	if missing != nil {
		return &MissingError{Names: missing, Hint: tc.tools.Hint}
	}
	return nil
}

// Find looks for a command in the tool cache, then in the absolute folders of PATH.
func Find(name string) Tool {
	candidates := []string{name}
	if name == filepath.Base(name) {
		candidates = nil
		if cache := cacheDir(); cache != "" {
			candidates = append(candidates, filepath.Join(cache, "bin", name))
		}
		for _, dir := range searchPath() {
			candidates = append(candidates, filepath.Join(dir, name))
		}
	}
	for _, candidate := range candidates {
		path, err := exec.LookPath(candidate)
		if err == nil {
			// Tools run in another folder.
			path, err = filepath.Abs(path)
		}
		if err == nil {
			return Tool{name, path}
		}
	}
	return Tool{Name: name}
}

// searchPath leaves out the relative folders of PATH, which would run whatever lies in the working folder.
func searchPath() []string {
	return slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(dir string) bool { return !filepath.IsAbs(dir) })
}

// cacheDir is where .ci/tools builds, on every system, or "". Only AFFIX_TOOLS, which is set for this alone, may be relative.
func cacheDir() string {
	if dir := os.Getenv("AFFIX_TOOLS"); dir != "" {
		return dir
	}
	home, _ := os.UserHomeDir()
	for _, caches := range []string{os.Getenv("XDG_CACHE_HOME"), filepath.Join(home, ".cache")} {
		if filepath.IsAbs(caches) {
			return filepath.Join(caches, "affix", "tools")
		}
	}
	return ""
}

// isBuilt reports whether c starts the program just linked, not an installed tool.
func isBuilt(c md.Command) bool {
	return c[:1].Uses(md.PlaceProgram) || c[:1].Uses(md.PlaceImage)
}
