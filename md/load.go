package md

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/internal/syntax"
	"github.com/affix/affix/md/lr"
)

// Load parses and checks a description, and builds its automaton.
// Its errors are a [source.Errors], in the order of the file. If they are about the automaton (a wrong
// `expect`, or left context), the description comes with them, fit only for showing that automaton.
func Load(file *source.File) (*Description, error) {
	tree, err := syntax.Parse(file)
	if err != nil {
		return nil, source.Errors{err}
	}
	c := newChecker(file)
	d, errors := c.check(tree)
	if errors == nil {
		return d, nil
	}
	// A stored description may load only with its strings as written: a branch under "{op}" == "adc" then goes unchecked.
	if c.firstPasted.IsValid() {
		again := newChecker(file)
		again.stringsAsWritten = true
		if d, others := again.check(tree); others == nil {
			again.warnf(int(c.firstPasted.Offset), "no loop variable is replaced in this string or others like it, since the description would then not load").
				Notef("%s: %s", errors[0].Pos, errors[0].Message)
			return d, nil
		}
	}
	return d, errors
}

func newChecker(file *source.File) *checker {
	return &checker{
		Description: &Description{File: file},
		globals:     map[string]*global{},
		reported:    map[int]bool{},
		doubted:     map[int]bool{},
		templates:   map[int]*syntax.Expr{},
	}
}

func (c *checker) check(tree *syntax.File) (*Description, source.Errors) {
	// Each stage relies on those before it, so mistakes do not echo.
	for _, stage := range []func(){
		func() { c.expand(tree.Declarations, nil) },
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

func (c *checker) sortedErrors() source.Errors {
	const most = 20
	slices.SortStableFunc(c.errors, func(a, b *source.Error) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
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
