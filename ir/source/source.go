// Package source holds input files, positions in them, and errors that point at those positions.
package source

import (
	"bytes"
	"fmt"
	"slices"
	"sync"
	"unicode/utf8"
)

// A File is the decoded text of an input.
type File struct {
	Name string
	Text []byte

	guessed    []int32 // the offsets of characters whose bytes were not UTF-8
	index      sync.Once
	lineStarts []int32
}

// A Pos is a place in a file. The zero Pos is no place.
type Pos struct {
	File   *File
	Offset int32 // in bytes
}

// At returns the position of a byte offset.
func (f *File) At(offset int) Pos { return Pos{f, int32(offset)} }

// LineStart returns the position at which a line, counted from 1, begins.
func (f *File) LineStart(line int) Pos {
	starts := f.lines()
	return Pos{f, starts[min(max(line, 1), len(starts))-1]}
}

func (f *File) lines() []int32 {
	f.index.Do(func() {
		f.lineStarts = append(f.lineStarts, 0)
		for i, c := range f.Text {
			if c == '\n' {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	})
	return f.lineStarts
}

// IsValid reports whether p is a place.
func (p Pos) IsValid() bool { return p.File != nil }

// Line returns the line of p, counted from 1, or 0 if p is no place.
func (p Pos) Line() int {
	if !p.IsValid() {
		return 0
	}
	line, _ := slices.BinarySearch(p.File.lines(), p.Offset+1)
	return line
}

// Column returns the column of p in characters, counted from 1, or 0 if p is no place.
func (p Pos) Column() int {
	if !p.IsValid() {
		return 0
	}
	before, _ := p.split()
	return utf8.RuneCount(before) + 1
}

// LineText returns the line that holds p, without its line end.
func (p Pos) LineText() string {
	if !p.IsValid() {
		return ""
	}
	before, after := p.split()
	return string(before) + string(after)
}

func (p Pos) split() (before, after []byte) {
	text := p.File.Text
	at := min(int(p.Offset), len(text))
	rest, _, _ := bytes.Cut(text[at:], []byte("\n"))
	return text[bytes.LastIndexByte(text[:at], '\n')+1 : at], rest
}

// String returns "file:line:column", or "" if p is no place.
func (p Pos) String() string {
	if !p.IsValid() {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d", p.File.Name, p.Line(), p.Column())
}
