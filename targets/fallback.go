package targets

import (
	"errors"
	"io/fs"
)

// withBuiltInSupport lets a copy of a built-in description run from any folder: a
// file that is not beside it is taken from the built-in target for the same machine.
func withBuiltInSupport(files fs.FS, title string) fs.FS {
	for _, name := range Names() {
		if support, err := fs.Sub(builtIn, name); err == nil && generated(name).Machine.Title == title {
			return layers{files, support}
		}
	}
	return files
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
