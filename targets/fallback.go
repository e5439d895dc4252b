package targets

import (
	"errors"
	"io/fs"
	"strings"
)

// withBuiltInSupport lets a copy of a built-in description run from any folder: a
// file that is not beside it is taken from the built-in target for the same machine,
// of any model: that is what follows a slash in its name.
func withBuiltInSupport(files fs.FS, title string) fs.FS {
	for _, name := range Names() {
		if support, err := fs.Sub(builtIn, name); err == nil && family(generated(name).Machine.Title) == family(title) {
			return layers{files, support}
		}
	}
	return files
}

func family(title string) string {
	name, _, _ := strings.Cut(title, "/")
	return name
}

type layers struct{ first, second fs.FS }

func (l layers) Open(name string) (fs.File, error) {
	file, err := l.first.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		if file, err := l.second.Open(name); err == nil {
			return file, nil
		}
	}
	return file, err
}
