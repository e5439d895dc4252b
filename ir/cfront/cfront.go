// Package cfront compiles C99 to the IR, for any target's layout and with no help from the host's compiler.
//
// It is also the model for a front end of your own. The internal packages parse and check C and give a
// typed tree; the files here turn that tree into a module, using nothing but the public [ir.Builder]:
//
//	link.go, data.go                      symbols and initial data
//	function.go, statement.go, switch.go  variables, temporaries and control
//	branch.go, expression.go, convert.go  conditions and values
//	place.go, assign.go, bitfield.go      addresses and stores
//	memory.go, call.go                    aggregates and calls
//	formats.go                            what the program asks of printf
package cfront

import (
	"errors"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/check"
	"github.com/affix/affix/ir/cfront/internal/parse"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// Options says what a program is compiled for.
type Options struct {
	// Layout gives the sizes, alignments and formats of types, and the platform's macros.
	// The zero Layout means [ir.DefaultLayout].
	Layout ir.Layout
	// IncludeDirs are searched, in order, before the built-in headers.
	IncludeDirs []string
	// Defines are macros, each NAME or NAME=VALUE.
	Defines []string
	// NoLibrary leaves the C library's functions external, for linking with another library.
	NoLibrary bool
	// OnInclude, if set, is given the path of each file that is included from the disk, perhaps more than once.
	OnInclude func(path string)
}

// Compile compiles and links the files of a program. The error, a *[source.Error], is the first fault found.
func Compile(files []*source.File, options Options) (module *ir.Module, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			if err, _ = cause.(error); !isFault(err) {
				panic(cause)
			}
		}
	}()
	if options.Layout.Pointer == ir.Void {
		options.Layout = ir.DefaultLayout()
	}
	options.Defines = append(platformMacros(options), options.Defines...)
	if options.NoLibrary {
		options.Defines = append([]string{"__affix_no_library__"}, options.Defines...)
	}
	p := newProgram(options)
	for _, file := range files {
		p.add(p.read(file, parse.Options{IncludeDirs: options.IncludeDirs, Defines: options.Defines, OnInclude: options.OnInclude}))
	}
	p.defineAll()
	if module, err = p.builder.Finish(); err != nil {
		return nil, err
	}
	if err := options.Layout.Check(module); err != nil {
		return nil, err
	}
	return module, nil
}

// platformMacros returns the layout's macros, but for those that the user defines afresh.
func platformMacros(options Options) (macros []string) {
	for macro := range strings.Lines(options.Layout.C.Macros) {
		macro = strings.TrimSpace(macro)
		name, _, _ := strings.Cut(macro, "=")
		redefines := func(define string) bool { return define == name || strings.HasPrefix(define, name+"=") }
		if macro != "" && !slices.ContainsFunc(options.Defines, redefines) {
			macros = append(macros, macro)
		}
	}
	return macros
}

func isFault(err error) bool {
	_, ok := errors.AsType[*source.Error](err)
	return ok
}

func (p *program) read(file *source.File, options parse.Options) *tree.Unit {
	options.Predefined, options.Builtins, options.Cache = p.predefined, check.Builtins, p.cache
	options.SignedChar = !p.types.Char.Unsigned
	parsed, err := parse.File(file, options)
	if err != nil {
		panic(err)
	}
	return check.Unit(parsed, p.types)
}
