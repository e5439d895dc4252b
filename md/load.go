package md

import (
	"cmp"
	"io/fs"
	"slices"
	"strconv"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/md/lr"
)

// Load parses and checks a description, and builds its automaton.
// Its errors are a [source.Errors], in the order of the file. If they are about the automaton (a wrong
// `expect`, or left context), the description comes with them, fit only for showing that automaton.
// Options have their defaults, and included files are read from disk.
func Load(file *source.File) (*Description, error) { return Config{}.Load(file) }

// A Config says which variant of a description to load, and where to find what it includes.
type Config struct {
	// Options gives values to options by name. Numbers are in Go's syntax, and strings have no quotes.
	Options map[string]string
	// Folder holds the files beside the description. If it is nil, or a path leads out of it, they are on disk.
	Folder fs.FS
	// Library holds, as NAME/NAME.afx, the descriptions that `include "NAME"` finds. It may be nil.
	Library fs.FS
}

// ReadOptions returns a description's options, and checks those given. It is much quicker than Load.
func (config Config) ReadOptions(file *source.File) ([]*Option, error) {
	r, err := newReader(file, config)
	if err != nil {
		return nil, source.Errors{err}
	}
	c := newChecker(r)
	attempt(c.expandFiles)
	return c.Options, c.sortedErrors().Err()
}

// Load is the function [Load] under this configuration.
func (config Config) Load(file *source.File) (*Description, error) {
	r, err := newReader(file, config)
	if err != nil {
		return nil, source.Errors{err}
	}
	c := newChecker(r)
	d, errors := c.check()
	if errors == nil {
		return d, nil
	}
	// A stored description may load only with its strings as written: a branch under "{op}" == "adc" then goes unchecked.
	if c.firstPasted.IsValid() {
		again := newChecker(r)
		again.stringsAsWritten = true
		if d, others := again.check(); others == nil {
			again.warnf(c.File.Offset(c.firstPasted), "no loop variable is replaced in this string or others like it, since the description would then not load").
				Notef("%s: %s", errors[0].Pos, errors[0].Message)
			return d, nil
		}
	}
	return d, errors
}

func newChecker(r *reader) *checker {
	return &checker{
		Description: &Description{File: r.units[0].File},
		File:        &r.files,
		reader:      r,
		visited:     map[visit]bool{},
		options:     map[string]*option{},
		globals:     map[string]*global{},
		reported:    map[int]bool{},
		doubted:     map[int]bool{},
		templates:   map[int]*syntax.Expr{},
	}
}

func (c *checker) check() (*Description, source.Errors) {
	// Each stage relies on those before it, so mistakes do not echo.
	for _, stage := range []func(){
		c.expandFiles,
		c.declareMachine,
		c.declareRoutines,
		c.checkCode,
	} {
		if attempt(stage); len(c.errors) > 0 {
			return nil, c.sortedErrors()
		}
	}
	if attempt(c.buildAutomaton); c.Automaton == nil {
		return nil, c.sortedErrors()
	}
	return c.Description, c.sortedErrors()
}

// A checker holds a description under construction, and the names it has met.
type checker struct {
	*Description
	File         *syntax.Files // hides the description's, since an offset may be in any of its files
	reader       *reader
	chain        []*unit // the file being expanded, after those that include it
	visited      map[visit]bool
	options      map[string]*option
	declarations []declaration
	expanded     int // tokens
	globals      map[string]*global
	instructions map[string]instructionInfo
	templates    map[int]*syntax.Expr // by offset, since loops visit each many times
	callers      []*namedRoutine      // being checked
	missingHooks [][2]string          // names and forms
	grammarBuilder

	stringsAsWritten bool       // only names and templates have loop variables pasted in
	firstPasted      source.Pos // the first string to which that makes a difference

	errors     source.Errors
	complaints int
	reported   map[int]bool // by offset, for the same reason
	doubted    map[int]bool // likewise
}

func (c *checker) checkCode() {
	if c.Machine != nil {
		c.checkModes()
		c.checkInstructions()
		c.findHooks()
		c.reportMissingHooks()
	}
	c.checkRoutines()
	c.buildGrammar()
}

func (c *checker) errorf(offset int, format string, args ...any) *source.Error {
	err := source.Errorf(c.File.At(offset), format, args...)
	if !c.reported[offset] {
		c.reported[offset] = true
		c.errors = append(c.errors, err)
	}
	if c.complaints++; c.complaints > maxComplaints {
		panic(abandoned{})
	}
	return err
}

// warnf notes something doubtful that cannot be an error, because stored descriptions must keep loading.
func (c *checker) warnf(offset int, format string, args ...any) *source.Error {
	warning := source.Errorf(c.File.At(offset), format, args...)
	if !c.doubted[offset] {
		c.doubted[offset] = true
		c.Warnings = append(c.Warnings, warning)
	}
	return warning
}

func (c *checker) lineOf(offset int) string { return c.LineOf(c.File.At(offset)) }

func (c *checker) sortedErrors() source.Errors {
	const most = 20
	slices.SortStableFunc(c.errors, func(a, b *source.Error) int { return cmp.Compare(c.File.Offset(a.Pos), c.File.Offset(b.Pos)) })
	for _, err := range c.errors {
		c.reader.noteIncludes(err)
	}
	if len(c.errors) > most {
		c.errors[most-1].Notef("and at least %d more errors", len(c.errors)-most)
		return c.errors[:most]
	}
	return c.errors
}

func (c *checker) buildAutomaton() {
	automaton, err := lr.Build(c.Grammar, lr.LALR)
	if err != nil {
		c.errorf(0, "%v", err)
		return
	}
	c.Automaton = automaton
	c.reportContextFaults()
	for _, d := range c.declarations {
		if d.Expect == nil {
			continue
		}
		if want, got := c.number(d.loop, d.Expect), automaton.ConflictCount(); want != int64(got) {
			c.errorf(d.Expect.Pos.Offset, "the grammar has %s, not the %d expected", plural(got, "conflict"), want).
				Notef("`affix tables` lists them")
		}
	}
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
