// Package stage is how package proof reaches the passes of package codegen, which it cannot be a part of:
// it reads descriptions, and a generated back end must not link their reader.
package stage

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A Stage runs the passes one at a time over the functions of a module. It is not safe for concurrent use.
type Stage interface {
	// LastResort returns a function as the matcher gets it once every statement has had every remedy.
	// On a machine with static frames, the functions that it calls have them, and it has one if isStatic.
	LastResort(id ir.SymbolID, isStatic bool) (*lir.Function, *source.Error)
	// Match makes one round over f, and returns its first shortage or other error.
	// The tables see f's tokens, and the rules' affixes come from those given.
	Match(f *lir.Function, affixes []ir.Token) *source.Error
	// Enclose runs the prologue and the epilogue of f, with no register to be had.
	Enclose(f *lir.Function) *source.Error
}
