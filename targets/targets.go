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

//go:embed */*.afx */*.asm */*.ld */*.inc */*.cfg
var builtIn embed.FS

// Names returns the names of the built-in targets.
func Names() []string {
	paths, _ := fs.Glob(builtIn, "*/*.afx") // fails only on a bad pattern
	var names []string
	for _, path := range paths {
		// Any other is there to be included.
		if name, file, _ := strings.Cut(path, "/"); file == name+".afx" {
			names = append(names, name)
		}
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
func Open(nameOrPath string) (*Target, error) { return OpenWith(nameOrPath, nil) }

// OpenWith is [Open] with values for the description's options, as in [md.Config].
// A built-in target is loaded from its text, unless they are all the defaults.
func OpenWith(nameOrPath string, options map[string]string) (*Target, error) {
	file, files, err := Find(nameOrPath)
	if err != nil {
		return nil, err
	}
	backend, config := generated(nameOrPath), configure(nameOrPath, files, options)
	if backend != nil && len(options) > 0 {
		declared, err := config.ReadOptions(file)
		if err != nil {
			return nil, err
		} else if slices.ContainsFunc(declared, func(o *md.Option) bool { return o.Value != o.Default }) {
			backend = nil
		}
	}
	if backend == nil {
		return loadTarget(config, file, files)
	}
	config.Options = nil // the caller may change its map
	return &Target{backend, files, sync.OnceValue(func() *md.Description {
		description, err := config.Load(file)
		if err != nil {
			panic(fmt.Sprintf("%s has changed since its back end was generated: %v", file.Name, err))
		}
		return description
	})}, nil
}

// Describe loads the description that [OpenWith] would, and makes no back end. Its results are those of [md.Load].
func Describe(nameOrPath string, options map[string]string) (*md.Description, error) {
	file, files, err := Find(nameOrPath)
	if err != nil {
		return nil, err
	}
	return configure(nameOrPath, files, options).Load(file)
}

// Library returns the built-in descriptions, as [md.Config] takes them.
func Library() fs.FS { return builtIn }

func configure(nameOrPath string, files fs.FS, options map[string]string) md.Config {
	config := md.Config{Options: options, Library: builtIn}
	if generated(nameOrPath) != nil {
		config.Folder = files
	}
	return config
}

// New loads a description whose run-time support, and the files that it includes, are in files.
func New(file *source.File, files fs.FS) (*Target, error) {
	return loadTarget(md.Config{Folder: files, Library: builtIn}, file, files)
}

func loadTarget(config md.Config, file *source.File, files fs.FS) (*Target, error) {
	description, err := config.Load(file)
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
	if description.ToolsIn != nil {
		files = description.ToolsIn.Folder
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
