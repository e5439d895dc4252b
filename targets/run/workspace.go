package run

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/affix/affix/md"
)

// The files of a run. Tools get these names and never the folder's, so spaces
// in a path reach no script.
const (
	sourceFile  = "program.s"
	objectFile  = "program.o"
	programFile = "program.out"
	imageFile   = "program.bin"
	tapeFile    = "program.lda"
	scriptFile  = "program.simh"
	logFile     = "program.log"
	labelsFile  = "program.lbl"
)

// products are the files of a run that are made from its source.
var products = []string{objectFile, programFile, imageFile, tapeFile, scriptFile, logFile, labelsFile}

func runtimeObject(i int) string { return fmt.Sprintf("runtime%03d.o", i) }

// Overwrites returns the paths that a run may change if [Options.Keep] is keep,
// but for any that the tools choose for themselves.
func (tc *Toolchain) Overwrites(keep string) (paths []string) {
	if keep == "" || tc.tools == nil {
		return nil
	}
	w := &workspace{dir: keep}
	names := append([]string{sourceFile}, products...)
	for i := range tc.tools.Runtime {
		names = append(names, runtimeObject(i))
	}
	for _, name := range tc.tools.Include {
		if data, err := tc.readFile(name); err == nil && !w.holds(name, data) {
			names = append(names, name)
		}
	}
	for _, name := range names {
		paths = append(paths, filepath.Join(keep, name))
	}
	return paths
}

// places gives what placeholders stand for.
type places map[md.Placeholder][]string

var fixedPlaces = strings.NewReplacer(
	string(md.PlaceProgram), "./"+programFile,
	string(md.PlaceImage), imageFile,
	string(md.PlaceTape), tapeFile,
	string(md.PlaceScript), scriptFile,
	string(md.PlaceLabels), labelsFile,
)

func expand(c md.Command, values places) []string {
	var args []string
	for _, arg := range c {
		if files, ok := values[md.Placeholder(arg)]; ok {
			args = append(args, files...)
			continue
		}
		for place, files := range values {
			arg = strings.ReplaceAll(arg, string(place), files[0])
		}
		args = append(args, fixedPlaces.Replace(arg))
	}
	return args
}

// A workspace is the folder in which the tools of one run work.
type workspace struct {
	tools     *md.Tools
	dir       string
	temporary bool
}

// newWorkspace prepares the folder keep, or a temporary one if that is "".
func (tc *Toolchain) newWorkspace(keep string) (*workspace, error) {
	if tc.tools == nil {
		return nil, errNoTools
	}
	w := &workspace{tools: tc.tools, dir: keep, temporary: keep == ""}
	var err error
	if w.temporary {
		w.dir, err = os.MkdirTemp("", "affix-")
	} else {
		err = w.reuse()
	}
	if err != nil {
		return nil, err
	}
	for _, name := range tc.tools.Include {
		data, err := tc.readFile(name)
		if err == nil && !w.holds(name, data) { // the folder may be the description's own
			err = w.write(name, data)
		}
		if err != nil {
			w.close()
			return nil, err
		}
	}
	return w, nil
}

// reuse makes the folder, or clears it of what an earlier run made.
func (w *workspace) reuse() error {
	if err := os.MkdirAll(w.dir, 0o777); err != nil {
		return err
	}
	for _, name := range products {
		if err := os.Remove(filepath.Join(w.dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (w *workspace) close() {
	if w.temporary {
		os.RemoveAll(w.dir)
	}
}

func (w *workspace) write(name string, data []byte) error {
	return os.WriteFile(filepath.Join(w.dir, name), data, 0o666)
}

func (w *workspace) read(name string) ([]byte, error) {
	return os.ReadFile(filepath.Join(w.dir, name))
}

func (w *workspace) holds(name string, data []byte) bool {
	present, err := w.read(name)
	return err == nil && bytes.Equal(present, data)
}

func (w *workspace) assemble(ctx context.Context, source, object string, text []byte) error {
	if err := w.write(source, text); err != nil {
		return err
	}
	_, err := w.tool(ctx, w.tools.Assemble, places{md.PlaceSource: {source}, md.PlaceObject: {object}})
	return err
}

// command prepares c to run in the folder, with no input.
func (w *workspace) command(ctx context.Context, c md.Command, values places) (*exec.Cmd, error) {
	args := expand(c, values)
	path := args[0]
	if !isBuilt(c) {
		if path = Find(path).Path; path == "" {
			return nil, &MissingError{Names: args[:1], Hint: w.tools.Hint}
		}
	}
	cmd := exec.CommandContext(ctx, path)
	cmd.Args = args
	cmd.Dir = w.dir
	cmd.Env = append(cmd.Environ(), "LC_ALL=C") // messages and tables are read here
	cmd.WaitDelay = 5 * time.Second             // for a stray child that holds a pipe
	if os.Getenv("PATH") != "" {
		// Tools call other tools. An empty PATH would mean their working folder.
		cmd.Env = append(cmd.Env, "PATH="+cmp.Or(strings.Join(searchPath(), string(filepath.ListSeparator)), os.DevNull))
	}
	return cmd, nil
}

// tool runs c and returns its standard output. A warning is a failure, because
// assemblers warn where they have changed the program.
func (w *workspace) tool(ctx context.Context, c md.Command, values places) (string, error) {
	cmd, err := w.command(ctx, c, values)
	if err != nil {
		return "", err
	}
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err = runBound(cmd)
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	var complaints strings.Builder
	lines := slices.Collect(strings.Lines(stderr.String()))
	for i, line := range lines {
		if containsAny(line, w.tools.Overflow) {
			return "", &TooLargeError{Output: strings.TrimSpace(line)}
		}
		// A line such as "in function f:" only says where the next one applies.
		if strings.HasSuffix(line, ":\n") && i+1 < len(lines) && containsAny(lines[i+1], w.tools.Harmless) {
			continue
		}
		if !containsAny(line, w.tools.Harmless) {
			complaints.WriteString(line)
		}
	}
	if err == nil && complaints.Len() == 0 {
		return stdout.String(), nil
	}
	output := cmp.Or(complaints.String(), stderr.String()) + stdout.String()
	return "", &ToolError{cmd.Args, output, cmp.Or(err, errors.New("it printed a complaint"))}
}

func containsAny(line string, parts []string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(line, part) })
}
