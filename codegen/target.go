// Package codegen is the run time of every back end: it lowers IR, matches it
// against a target's grammar, allocates registers, lays out frames, lengthens
// branches and prints assembly. It knows no machine.
//
// A compiler needs only [Target.Compile]. The other exported names are what a
// loaded or generated description is made of and what its rules call.
package codegen

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/affix/affix/codegen/internal/expand"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Target is a compiled description. It is safe for concurrent use, and must not be changed once used.
type Target struct {
	Name     string // of the description's file
	Grammar  Grammar
	Machine  *machine.Machine // nil for a bare grammar
	Routines Routines

	once        sync.Once
	tables      matcher.Tables
	isPlain     []bool // by rule: its left side is called just as its type is
	prices      func() *price.List
	expander    *expand.Expander // nil if the machine lacks nothing
	limitsReach bool             // some instruction does
	terminals   *[ir.NumAllOps][ir.NumTypes][ir.NumTypes]TerminalID
}

// An Extern is a Go function bound to a description's extern predicate, function or action.
// Integers and booleans travel in [Operand.Value]; see [Int] and [Bool].
type Extern func(g *Gen, args []Operand) Operand

// Options adjust one compilation or match. The zero value is the default.
type Options struct {
	Externs map[string]Extern
	// Trace, if set, is filled with every decision, also when matching fails.
	Trace *Trace
	// Checked vouches that the module has passed Validate and the target layout's Check, as one
	// from ir.Parse or a Builder has the first. It saves doing them again; a bad module may then panic.
	Checked bool
	// VariablesInMemory keeps every variable out of the registers.
	VariablesInMemory bool
}

// placeOf returns a rule's file and line.
func (t *Target) placeOf(rule *Rule) string {
	return fmt.Sprintf("%s:%d", cmp.Or(rule.File, t.Name), rule.Line)
}

// terminalOf returns the terminal that matches a lowered token.
func (t *Target) terminalOf(token ir.Token) TerminalID {
	return t.terminals[token.Op][token.Type][token.From]
}

// matches reports whether any rule mentions a lowered token.
func (t *Target) matches(token ir.Token) bool { return t.terminalOf(token) != t.Grammar.unknown() }

// prepare derives, once, what the matcher's inner loop reads.
func (t *Target) prepare() {
	t.once.Do(func() {
		for _, rule := range t.Grammar.Rules {
			t.isPlain = append(t.isPlain, rule.Type != ir.Void && rule.Symbols[0] == rule.Type.String())
		}
		if t.tables = t.Grammar.tables(); t.Machine == nil {
			t.tables.Stride()
		} else {
			t.indexTerminals()
			t.expander = expand.New(t.Machine, t.matches)
			t.prices = sync.OnceValue(func() *price.List { return price.New(t.Machine, t.newMeter) })
			t.limitsReach = slices.ContainsFunc(t.Machine.Instructions, func(i machine.Instruction) bool { return i.Limited })
		}
	})
}

func (t *Target) indexTerminals() {
	t.terminals = new([ir.NumAllOps][ir.NumTypes][ir.NumTypes]TerminalID)
	for op := range t.terminals {
		for typ := range t.terminals[op] {
			for from := range t.terminals[op][typ] {
				t.terminals[op][typ][from] = t.Grammar.unknown()
			}
		}
	}
	for id, terminal := range t.Grammar.Terminals {
		class := terminal.Class
		t.terminals[class.Op][class.Type][class.From] = TerminalID(id)
	}
	t.terminals[ir.Local] = t.terminals[ir.Global]
	// No rule spans a label: each run of statements is a sentence of its own.
	t.terminals[ir.Label][ir.Void][ir.Void] = End
}
