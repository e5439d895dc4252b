package md

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/internal/syntax"
)

// An Inclusion is a file that a description includes, directly or not.
type Inclusion struct {
	File   *source.File
	At     source.Pos // of the first include that names it
	Short  string     // its name without the folder of the description's own file
	Folder fs.FS      // the files beside it
	OnDisk bool       // File.Name is its path
}

// FileOf returns the name of the included file that holds a position, or "" if that is the description's own.
func (d *Description) FileOf(pos source.Pos) string {
	if pos.File == d.File || !pos.IsValid() {
		return ""
	}
	return pos.File.Name
}

// LineOf words a position for a message: "line 3" or, in a description of several files, "line 3 of a.afx".
func (d *Description) LineOf(pos source.Pos) string {
	if len(d.Included) == 0 || !pos.IsValid() {
		return fmt.Sprint("line ", pos.Line())
	}
	return fmt.Sprint("line ", pos.Line(), " of ", pos.File.Name)
}

// A unit is one parsed file of a description.
type unit struct {
	Inclusion
	location
	tree    *syntax.File
	mistake *source.Error // why there is no tree
}

// A location is where a file is: in one of the file systems of a [Config], or on disk.
type location struct {
	store store
	path  string
	info  fs.FileInfo // on disk, which has many paths to one file
}

type store uint8

const (
	onDisk store = iota
	inFolder
	inLibrary
)

func (l location) is(other location) bool {
	if l.store == onDisk && other.store == onDisk {
		return os.SameFile(l.info, other.info)
	}
	return l == other
}

// A reader finds and parses the files of a description, each once.
type reader struct {
	Config
	files syntax.Files
	units []*unit // the description's own file first
}

func newReader(file *source.File, config Config) (*reader, *source.Error) {
	r, own := &reader{Config: config}, &unit{Inclusion: Inclusion{File: file}}
	if config.Folder != nil {
		own.location = location{store: inFolder, path: filepath.Base(file.Name)}
	} else {
		own.info, _ = os.Stat(file.Name) // the text need not have come from a file
	}
	var err *source.Error
	own.tree, err = r.files.Parse(file)
	r.units = append(r.units, own)
	return r, err
}

// locate finds the file that an include in another names, and works out what to call it.
func (r *reader) locate(from *unit, name string) (*unit, error) {
	u := &unit{Inclusion: Inclusion{File: &source.File{Name: filepath.FromSlash(name)}, Short: path.Base(name)}}
	if r.Library != nil && !strings.ContainsAny(name, `./\`) {
		u.location = location{store: inLibrary, path: name + "/" + name + ".afx"}
		if _, err := fs.Stat(r.Library, u.path); err == nil {
			u.File.Name, u.Short = name+".afx", name+".afx"
			return u, nil
		}
	}
	if !filepath.IsAbs(name) {
		u.File.Name, u.Short = filepath.Join(filepath.Dir(from.File.Name), name), path.Join(path.Dir(from.Short), name)
		u.location = location{store: from.store, path: path.Join(path.Dir(from.path), name)}
		if from.store != onDisk && fs.ValidPath(u.path) {
			return u, nil
		}
	}
	info, err := os.Stat(u.File.Name)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	u.location, u.OnDisk = location{info: info}, true
	return u, err
}

func (r *reader) read(u *unit) (err error) {
	name := u.File.Name
	if u.OnDisk {
		if name == "-" {
			name = "./-" // not standard input
		}
		u.Folder = os.DirFS(filepath.Dir(name))
		u.File, err = source.ReadFile(name)
		return err
	}
	if slices.ContainsFunc(r.units, func(other *unit) bool { return other.File.Name == name }) {
		name = "built-in " + name
	}
	files := r.Folder
	if u.store == inLibrary {
		files = r.Library
	}
	text, err := fs.ReadFile(files, u.path)
	if err == nil {
		u.Folder, err = fs.Sub(files, path.Dir(u.path))
	}
	if err == nil {
		u.File, err = source.Decode(name, text)
	}
	return err
}

// open returns the parsed file that an include names.
func (r *reader) open(from *unit, name string, at source.Pos) (*unit, *source.Error) {
	u, err := r.locate(from, name)
	sought := u.File.Name
	if err == nil {
		if i := slices.IndexFunc(r.units, func(known *unit) bool { return known.is(u.location) }); i >= 0 {
			return r.units[i], r.units[i].mistake
		}
		err = r.read(u)
	}
	if err != nil {
		return nil, r.unreadable(name, sought, at, err)
	}
	u.At, r.units = at, append(r.units, u)
	u.tree, u.mistake = r.files.Parse(u.File)
	return u, u.mistake
}

func (r *reader) unreadable(name, sought string, at source.Pos, cause error) *source.Error {
	if failure, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = failure.Err
	}
	err := source.Errorf(at, "cannot include %s: %v", sought, cause)
	if r.Library != nil && !strings.ContainsAny(name, `/\`) && errors.Is(cause, fs.ErrNotExist) {
		paths, _ := fs.Glob(r.Library, "*/*.afx") // fails only on a bad pattern
		for i := range paths {
			paths[i] = path.Dir(paths[i])
		}
		if !strings.Contains(name, ".") || slices.Contains(paths, strings.TrimSuffix(name, ".afx")) {
			err.Notef("a built-in description is included by its bare name: %s", strings.Join(slices.Compact(paths), ", "))
		}
	}
	return err
}

// noteIncludes adds to an error the chain of includes that leads to its file.
func (r *reader) noteIncludes(err *source.Error) {
	for _, u := range slices.Backward(r.units[1:]) {
		if u.File == err.Pos.File {
			for ; u.At.IsValid(); u = r.unitOf(u.At) {
				err.Notef("included from %s", u.At)
			}
			return
		}
	}
}

func (r *reader) unitOf(pos source.Pos) *unit {
	return r.units[slices.IndexFunc(r.units, func(u *unit) bool { return u.File == pos.File })]
}

// A visit is the inclusion of a file in one turn of the loops around it. A second adds nothing.
type visit struct {
	*unit
	loop *iteration
}

func (c *checker) include(d declaration) {
	at := d.Include.Pos.Offset
	name := c.pasteInString(d.loop, c.text(d.loop, d.Include), at, nil)
	if len(c.chain) > maxIncludeDepth || len(c.reader.units) > maxFiles {
		c.giveUp(at, "a description may include at most %d files, at most %d deep", maxFiles, maxIncludeDepth)
	}
	u, err := c.reader.open(c.chain[len(c.chain)-1], name, c.File.At(at))
	if err != nil {
		c.errors = append(c.errors, new(*err)) // a second check may meet it again
		panic(abandoned{})                     // what the file declares would be missed
	}
	if first := slices.Index(c.chain, u); first >= 0 {
		var cycle []string
		for _, member := range c.chain[first:] {
			cycle = append(cycle, member.File.Name)
		}
		c.giveUp(at, "a file cannot include itself: %s includes %s", strings.Join(cycle, " includes "), u.File.Name)
	}
	if c.visited[visit{u, d.loop}] {
		return
	}
	c.visited[visit{u, d.loop}] = true
	if !slices.ContainsFunc(c.Included, func(known *Inclusion) bool { return known.File == u.File }) {
		c.Included = append(c.Included, &u.Inclusion)
	}
	c.chain = append(c.chain, u)
	c.expand(u.tree.Declarations, d.loop)
	c.chain = c.chain[:len(c.chain)-1]
}
