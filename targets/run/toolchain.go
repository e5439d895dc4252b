// Package run assembles, links and executes a machine's assembly text with the
// real tools that its description names.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// The bounds on a run whose Options give none.
const (
	DefaultMaxSteps = 1_000_000_000
	DefaultTimeout  = 2 * time.Minute
)

// A Toolchain runs programs for one machine. It is safe for concurrent use, and
// leaves nothing behind that needs closing.
type Toolchain struct {
	tools *md.Tools
	files fs.FS

	mutex   sync.Mutex
	runtime map[string][]byte // objects by file name, once assembled
}

// New returns the toolchain of a tools block. files is the description's folder.
// If tools is nil, every run fails with an error that says so.
func New(tools *md.Tools, files fs.FS) *Toolchain {
	return &Toolchain{tools: tools, files: files}
}

// Options adjust one run. The zero value is fine.
type Options struct {
	Stdout      io.Writer     // gets the program's output, even if it then fails; nil discards it
	Keep        string        // a folder to work in and leave the files in; "" uses a temporary one
	MaxSteps    int64         // bounds the instructions that SIMH executes, or is the {steps} of another simulator
	Timeout     time.Duration // bounds the execution in real time
	Measure     bool          // fill in Result.Bytes and Image, which costs one more process
	CountCycles bool          // fill in Result.Cycles if the tools can, which costs a second run
}

// A Result describes a program that exited.
type Result struct {
	Status       int   // 0 to 255
	Bytes        int64 // of text in the program's own object, if Options.Measure is set
	Instructions int64 // in the whole run; 0 unless a simulator counted them
	Image        int64 // the bytes of the linked file, if Options.Measure is set
	Cycles       int64 // in the whole run; 0 unless Options.CountCycles is set and a simulator counted them
}

// An Object describes assembled text.
type Object struct {
	Bytes   int64             // of text
	Symbols map[string]uint64 // the address of each label that the assembler keeps
}

// Run assembles a program, links it with the run-time support and executes it.
// An exit status other than 0 is no error. The errors to tell apart are
// [*TrapError], [*LimitError], [*TooLargeError], [*ToolError], [*MissingError]
// and the context's.
func (tc *Toolchain) Run(ctx context.Context, assembly []byte, options Options) (Result, error) {
	if options.MaxSteps < 0 || options.Timeout < 0 {
		return Result{}, errors.New("the limits of a run cannot be negative")
	}
	options.MaxSteps = cmp.Or(options.MaxSteps, DefaultMaxSteps)
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	if options.Stdout == nil {
		options.Stdout = io.Discard
	}
	if err := tc.Check(); err != nil {
		return Result{}, err
	}
	w, err := tc.newWorkspace(options.Keep)
	if err != nil {
		return Result{}, err
	}
	defer w.close()
	if err := tc.build(ctx, w, assembly); err != nil {
		return Result{}, err
	}
	var size, image int64
	if options.Measure {
		if size, err = w.textSize(ctx); err != nil {
			return Result{}, err
		}
		image = w.imageSize()
	}
	execute := w.execute
	if tc.tools.Simulate != nil {
		execute = w.simulate
	}
	result, err := execute(ctx, options)
	result.Bytes, result.Image = size, image
	return result, err
}

// Link only assembles a program and links it with the run-time support, to learn whether that succeeds.
func (tc *Toolchain) Link(ctx context.Context, assembly []byte) error {
	w, err := tc.newWorkspace("")
	if err != nil {
		return err
	}
	defer w.close()
	return tc.build(ctx, w, assembly)
}

// Assemble only assembles, and describes the object. It also links, if only the linker lists symbols.
func (tc *Toolchain) Assemble(ctx context.Context, assembly []byte) (Object, error) {
	w, err := tc.newWorkspace("")
	if err != nil {
		return Object{}, err
	}
	defer w.close()
	if tc.tools.Symbols == nil && slices.Concat(tc.tools.Link...).Uses(md.PlaceLabels) {
		err = tc.build(ctx, w, assembly)
	} else {
		err = w.assemble(ctx, sourceFile, objectFile, assembly)
	}
	if err != nil {
		return Object{}, err
	}
	symbols, err := w.symbols(ctx, objectFile)
	if err != nil {
		return Object{}, err
	}
	object := Object{Symbols: make(map[string]uint64, len(symbols))}
	for _, s := range symbols {
		object.Symbols[s.name] = s.address
	}
	object.Bytes, err = w.textSize(ctx)
	return object, err
}

// build leaves the linked program in w.
func (tc *Toolchain) build(ctx context.Context, w *workspace, assembly []byte) error {
	if err := w.assemble(ctx, sourceFile, objectFile, assembly); err != nil {
		return err
	}
	runtime, err := tc.runtimeObjects(ctx)
	if err != nil {
		return err
	}
	// The names start with their place in the description, which is the link order.
	objects := slices.Sorted(maps.Keys(runtime))
	for _, name := range objects {
		if err := w.write(name, runtime[name]); err != nil {
			return err
		}
	}
	for _, link := range tc.tools.Link {
		if _, err := w.tool(ctx, link, places{md.PlaceObjects: append(objects, objectFile)}); err != nil {
			return err
		}
	}
	return nil
}

// runtimeObjects assembles the run-time support on first use. A failure is not
// remembered, since it may be only this caller's cancellation.
func (tc *Toolchain) runtimeObjects(ctx context.Context) (map[string][]byte, error) {
	tc.mutex.Lock()
	defer tc.mutex.Unlock()
	if tc.runtime != nil {
		return tc.runtime, nil
	}
	w, err := tc.newWorkspace("")
	if err != nil {
		return nil, err
	}
	defer w.close()
	objects := map[string][]byte{}
	for i, name := range tc.tools.Runtime {
		data, err := tc.readFile(name)
		if err != nil {
			return nil, err
		}
		file, err := source.Decode(name, data) // assemblers know nothing of byte-order marks
		if err != nil {
			return nil, err
		}
		object := runtimeObject(i)
		if err := w.assemble(ctx, name, object, file.Text); err != nil {
			return nil, err
		}
		if objects[object], err = w.read(object); err != nil {
			return nil, err
		}
	}
	tc.runtime = objects
	return objects, nil
}

func (tc *Toolchain) readFile(name string) ([]byte, error) {
	data, err := fs.ReadFile(tc.files, name)
	if err != nil {
		return nil, fmt.Errorf("the tools block needs %s beside the description: %w", name, err)
	}
	return data, nil
}
