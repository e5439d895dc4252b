// Package targets finds a description, built in or on disk, with the files that its programs need to run.
package targets

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/load"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/targets/run"
)

//go:generate go run ./internal/regenerate

//go:embed */*.afx */*.asm */*.ld
var builtIn embed.FS

// Names returns the names of the built-in targets.
func Names() []string {
	paths, _ := fs.Glob(builtIn, "*/*.afx") // fails only on a bad pattern
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i], _, _ = strings.Cut(path, "/")
	}
	return names
}

// A Target is a description with its folder. It is safe for concurrent use.
type Target struct {
	Backend *codegen.Target
	Files   fs.FS

	description func() *md.Description
}

// Description returns the checked description. That of a built-in target is read when first asked for.
func (t *Target) Description() *md.Description { return t.description() }

// Open returns a built-in target by name, or loads a description by path.
func Open(nameOrPath string) (*Target, error) {
	file, files, err := Find(nameOrPath)
	if err != nil {
		return nil, err
	}
	backend := generated(nameOrPath)
	if backend == nil {
		return New(file, files)
	}
	return &Target{backend, files, sync.OnceValue(func() *md.Description {
		description, err := md.Load(file)
		if err != nil {
			panic(fmt.Sprintf("%s has changed since its back end was generated: %v", file.Name, err))
		}
		return description
	})}, nil
}

// New loads a description whose run-time support is in files.
func New(file *source.File, files fs.FS) (*Target, error) {
	description, err := md.Load(file)
	if err != nil {
		return nil, err
	}
	return FromDescription(description, files)
}

// FromDescription is [New] for a description that is already checked.
func FromDescription(description *md.Description, files fs.FS) (*Target, error) {
	backend, err := load.Target(description)
	if err != nil {
		return nil, err
	}
	if backend.Machine != nil && files != nil {
		files = withBuiltInSupport(files, backend.Machine.Title)
	}
	return &Target{backend, files, func() *md.Description { return description }}, nil
}

// Find returns the text and the folder of a built-in target, or of the description at a path.
func Find(nameOrPath string) (*source.File, fs.FS, error) {
	if name := nameOrPath; slices.Contains(Names(), name) {
		files, err := fs.Sub(builtIn, name)
		if err != nil {
			return nil, nil, err
		}
		text, err := fs.ReadFile(files, name+".afx")
		return &source.File{Name: name + ".afx", Text: text}, files, err
	}
	if _, err := os.Stat(nameOrPath); err != nil && nameOrPath != "-" && !strings.ContainsAny(nameOrPath, `./\`) {
		return nil, nil, fmt.Errorf("there is no target %s%s\n  the built-in targets are %s; any other is the path of an .afx file",
			nameOrPath, source.DidYouMean(nameOrPath, slices.Values(Names())), strings.Join(Names(), ", "))
	}
	file, err := source.ReadFile(nameOrPath)
	return file, os.DirFS(filepath.Dir(nameOrPath)), err
}

// Toolchain returns the tools that assemble and run the target's code.
func (t *Target) Toolchain() *run.Toolchain { return run.New(t.Description().Tools, t.Files) }
