package main

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

// message leaves a located error to begin with its position, as editors expect.
func message(err error) string {
	if located, ok := errors.AsType[*source.Error](err); ok && located.Pos.IsValid() {
		return err.Error()
	}
	return "affix: " + err.Error()
}

// programInput is the part of a command line that names a program.
type programInput struct {
	Files     []string `arg:"" name:"file" help:"The program: an .ir file, one or more .c files, or - for standard input."`
	Lang      string   `enum:"auto,ir,c" default:"auto" help:"The language: ir, c, or auto, which takes a name ending in .c as C."`
	Include   []string `short:"I" sep:"none" placeholder:"DIR" help:"Look for C headers in this folder."`
	Define    []string `short:"D" sep:"none" placeholder:"NAME[=VALUE]" help:"Define a C macro."`
	NoLibrary bool     `help:"Leave the C library's functions external, for linking with another library."`
}

func (in programInput) isIR(path string) bool {
	return in.Lang == "ir" || in.Lang != "c" && !isC(path)
}

func isC(path string) bool { return strings.EqualFold(filepath.Ext(path), ".c") }

// read returns the program. One in C is compiled for the layout.
func (in programInput) read(layout ir.Layout) (*ir.Module, error) {
	if slices.ContainsFunc(in.Files, in.isIR) && len(in.Files) > 1 {
		return nil, usageError{errors.New("only a C program can have several files")}
	}
	var files []*source.File
	for _, path := range in.Files {
		file, err := readSource(path)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	if in.isIR(in.Files[0]) {
		return ir.Parse(files[0])
	}
	return cfront.Compile(files, cfront.Options{Layout: layout, IncludeDirs: in.Include, Defines: in.Define, NoLibrary: in.NoLibrary, OnInclude: inputs.add})
}

// optimization is the part of a command line that says whether a program is simplified.
type optimization struct {
	Optimize string `short:"O" enum:"0,1,2,s" default:"1" placeholder:"LEVEL" help:"-O0 leaves the program as written; -O1 (the default), -O2 and -Os simplify it."`
}

// prepare returns a program as the code generator should get it, already checked.
func (o optimization) prepare(in programInput, layout ir.Layout) (*ir.Module, error) {
	module, err := in.read(layout)
	if err != nil {
		return nil, err
	}
	return module, o.apply(module, layout)
}

// apply checks a program, and simplifies it in place.
func (o optimization) apply(module *ir.Module, layout ir.Layout) error {
	// What the target cannot hold is an error at every level, even in code that is about to go.
	err := layout.Check(module)
	if err == nil && o.Optimize != "0" {
		simplify.Module(module, layout)
	}
	return err
}
