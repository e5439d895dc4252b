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

	directives  []*directive // by id
	directiveAt map[source.Pos]*directive
	surveyor    *surveyor // of the last survey

	// Of the pass in hand:
	surveying bool
	includes  int
	once      map[*source.File]bool
}

func newReader(main *source.File, options Options) *reader {
	return &reader{main: main, options: options, files: map[string]*source.File{main.Name: main}, directiveAt: map[source.Pos]*directive{}}
}

// config starts a pass.
func (r *reader) config(surveying bool) *cc.Config {
	r.includes, r.once, r.surveying = 0, map[*source.File]bool{}, surveying
	const includersDir, root = "", "/"
	system := slices.Concat([]string{counterDir}, r.options.IncludeDirs, []string{headerDir})
	return &cc.Config{
		ABI: &cc.ABI{}, FS: r, FSOnly: true, PragmaHandler: r.pragma,
		SysIncludePaths: system,
		IncludePaths:    slices.Concat([]string{counterDir, includersDir}, system[1:], []string{root}),
		ExpansionLimit:  baseExpansion + expansionPerByte*len(r.main.Text),
		HasBuiltin:      func(name string) bool { return slices.Contains(r.options.Builtins, name) },
		SourceCache:     r.options.Cache,
	}
}

func (r *reader) text(name, text string) cc.Source {
	r.files[name] = &source.File{Name: name, Text: []byte(text)}
	return cc.Source{Name: name, Value: text}
}

func (r *reader) end() source.Pos { return r.main.At(len(bytes.TrimRight(r.main.Text, " \t\n"))) }

func (r *reader) posOf(node cc.Node) source.Pos {
	if pos, ok := r.find(node); ok {
		return pos
	}
	return r.end()
}

func (r *reader) find(node cc.Node) (pos source.Pos, ok bool) {
	position := node.Position()
	if file := r.files[position.Filename]; file != nil {
		return file.At(min(position.Offset, len(file.Text))), true
	}
	return r.at(position.Filename, position.Line, position.Column)
}

// at returns the true place of what the preprocessor calls a file, line and column.
func (r *reader) at(name string, line, column int) (pos source.Pos, ok bool) {
	file := r.files[name]
	if d := r.aliased(name); d != nil {
		file, line = d.end.File, d.end.Line()+1+line-d.number
	}
	if file == nil {
		return pos, false
	}
	return file.At(min(int(file.LineStart(line).Offset)+max(column-1, 0), len(file.Text))), true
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
	file, err := prepare(r.files[name], r.options.SignedChar)
	if err != nil {
		return nil, err
	}
	return r.render(file, len(file.text)), nil
}

type included struct {
	*bytes.Reader
	info fs.FileInfo
}

func (f included) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f included) Close() error               { return nil }
