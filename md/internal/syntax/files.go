package syntax

import (
	"slices"

	"github.com/affix/affix/ir/source"
)

// Files parses the files of one description. It numbers their bytes as if each followed the
// one before, so an offset in a tree also tells the file. The limits on size are on the sum.
type Files struct {
	files  []*source.File
	starts []int
	size   int
	weight int
}

// Parse reads one more file.
func (f *Files) Parse(file *source.File) (*File, *source.Error) {
	start := f.size + len(f.files) // the end of a file is a place in it
	f.files, f.starts = append(f.files, file), append(f.starts, start)
	if f.size += len(file.Text); f.size > maxFileSize {
		return nil, source.Errorf(file.At(0), "a description may be at most %d MB, with all that it includes", maxFileSize>>20)
	}
	s := &scanner{file: file, text: string(file.Text), canDeclare: true, weight: f.weight}
	tree, err := parse(fileParser(), s, start)
	f.weight = s.weight
	return tree, err
}

// ParseExpr reads the expression between two offsets, which is inside a template.
func (f *Files) ParseExpr(from, to int) (*Expr, *source.Error) {
	pos := f.At(from)
	return parse(exprParser(), &scanner{file: pos.File, from: int(pos.Offset), text: f.Text(from, to)}, from-int(pos.Offset))
}

// At returns the position of an offset.
func (f *Files) At(offset int) source.Pos {
	after, _ := slices.BinarySearch(f.starts, offset+1)
	i := max(after-1, 0)
	return f.files[i].At(offset - f.starts[i])
}

// Offset is the inverse of At. It is 0 for no place.
func (f *Files) Offset(pos source.Pos) int {
	if i := slices.Index(f.files, pos.File); i >= 0 {
		return f.starts[i] + int(pos.Offset)
	}
	return 0
}

// Text returns what lies between two offsets in one file.
func (f *Files) Text(from, to int) string {
	pos := f.At(from)
	return string(pos.File.Text[pos.Offset:][:to-from])
}
