package parse

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/library"
	"github.com/affix/affix/ir/source"
)

// The folders that are not on disk.
const (
	LibraryDir = "<library>"
	headerDir  = "<include>"
	// The preprocessor remembers the files it has found, but searches this empty folder for every #include.
	counterDir = "<counter>"
)

const (
	maxIncludes = 20_000
	// The preprocessor's work, in tokens and names copied, is bounded by a base and a share for each byte of the main file.
	baseExpansion, expansionPerByte = 4_000_000, 16
)

// A reader is the file system as the preprocessor sees it.
type reader struct {
	main    *source.File
	options Options
	files   map[string]*source.File

	// Of the pass in hand:
	expose   bool // see prepared.prefix
	includes int
	once     map[string]bool
}

func newReader(main *source.File, options Options) *reader {
	return &reader{main: main, options: options, files: map[string]*source.File{main.Name: main}}
}

// config starts a pass.
func (r *reader) config(expose bool) *cc.Config {
	r.includes, r.once, r.expose = 0, map[string]bool{}, expose
	const includersDir, root = "", "/"
	system := slices.Concat([]string{counterDir}, r.options.IncludeDirs, []string{headerDir})
	return &cc.Config{
		ABI: &cc.ABI{}, FS: r, FSOnly: true, PragmaHandler: r.pragma,
		SysIncludePaths: system,
		IncludePaths:    slices.Concat([]string{counterDir, includersDir}, system[1:], []string{root}),
		ExpansionLimit:  baseExpansion + expansionPerByte*len(r.main.Text),
		HasBuiltin:      func(string) bool { return false },
	}
}

func (r *reader) text(name, text string) cc.Source {
	r.files[name] = &source.File{Name: name, Text: []byte(text)}
	return cc.Source{Name: name, Value: text}
}

func (r *reader) end() source.Pos { return r.main.At(len(bytes.TrimRight(r.main.Text, " \t\n"))) }

func (r *reader) posOf(node cc.Node) source.Pos {
	position := node.Position()
	if file := r.files[position.Filename]; file != nil {
		return file.At(min(position.Offset, len(file.Text)))
	}
	return r.end()
}

func (r *reader) pragma(tokens []cc.Token) error {
	switch name := tokens[0].SrcStr(); name {
	case "pack", "scalar_storage_order", "weak", "redefine_extname":
		panic(source.Errorf(r.posOf(tokens[0]), "#pragma %s is not supported", name))
	case "once":
		file := tokens[0].Position().Filename
		if r.once[file] {
			return cc.SkipSource
		}
		r.once[file] = true
	}
	return nil
}

// Open finds, decodes and prepares an included file.
func (r *reader) Open(name string) (fs.File, error) {
	folder, rest, _ := strings.Cut(name, "/")
	opener := fs.FS(os.DirFS(path.Dir(name)))
	switch folder {
	case counterDir:
		if r.includes++; r.includes > maxIncludes {
			panic(refusal{"too many #includes; does a file include itself?", "#"})
		}
		return nil, fs.ErrNotExist
	case headerDir:
		opener = library.Include
	case LibraryDir:
		opener = library.Source
	default:
		rest = path.Base(name)
	}
	info, err := fs.Stat(opener, rest)
	if err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	if folder != headerDir && folder != LibraryDir && r.options.OnInclude != nil {
		r.options.OnInclude(name)
	}
	text, err := r.load(opener, rest, name, info)
	if err != nil {
		if located, ok := err.(*source.Error); ok && located.Pos.IsValid() {
			panic(located)
		}
		panic(refusal{err.Error(), "#"})
	}
	return included{bytes.NewReader(text), info}, nil
}

func (r *reader) load(folder fs.FS, inFolder, name string, info fs.FileInfo) ([]byte, error) {
	if r.files[name] == nil {
		if info.Size() > source.MaxSize {
			return nil, refusal{message: name + " is too large"}
		}
		data, err := fs.ReadFile(folder, inFolder)
		if err != nil {
			return nil, err
		}
		if r.files[name], err = source.Decode(name, data); err != nil {
			return nil, err
		}
	}
	file, err := prepare(r.files[name])
	if err != nil {
		return nil, err
	}
	return file.prefix(len(file.text), r.expose), nil
}

type included struct {
	*bytes.Reader
	info fs.FileInfo
}

func (f included) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f included) Close() error               { return nil }
