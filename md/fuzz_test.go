package md_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// FuzzLoad wants a description or a located error, for any text.
func FuzzLoad(f *testing.F) {
	for _, pattern := range []string{"../testdata/*/*.afx", "../targets/*/*.afx", "../targets/starter/template/*.afx"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := source.Decode("fuzz.afx", text)
		if err != nil {
			return
		}
		description, err := md.Load(file)
		if err == nil && description.Automaton != nil {
			return
		}
		if located, ok := errors.AsType[*source.Error](err); !ok || !located.Pos.IsValid() || located.Error() == "" {
			t.Errorf("got %v, want a located error", err)
		}
	})
}
