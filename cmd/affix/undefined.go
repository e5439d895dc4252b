package main

import (
	"bytes"
	"context"
	"errors"
	"regexp"
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets/run"
)

// findUndefined explains a program that failed to build, if it uses names that nothing defines. Otherwise it returns nil.
//
// Every linker words that differently, so this asks by experiment. A name f is undefined if
//
//	func main() { }; var probe: ptr = &f
//
// links when it defines f itself, and not when f is external. written has the uses from before the module was simplified.
func findUndefined(ctx context.Context, backend *codegen.Target, tools *run.Toolchain, module *ir.Module, written []use) error {
	const mostErrors = 20
	link := func(symbols ...ir.Symbol) error {
		var assembly bytes.Buffer
		if err := backend.Compile(&assembly, &ir.Module{Symbols: symbols}, codegen.Options{}); err != nil {
			return err
		}
		return tools.Link(ctx, assembly.Bytes())
	}
	refused := func(err error) bool {
		_, ok := errors.AsType[*run.ToolError](err)
		return ok
	}
	main := ir.Symbol{Name: "main", Func: &ir.Function{}}
	var defined []string
	for _, s := range module.Symbols {
		if s.Linkage != ir.External {
			defined = append(defined, s.Name)
		}
	}
	if i := slices.IndexFunc(module.Symbols, func(s ir.Symbol) bool { return s.Name == main.Name }); i < 0 || module.Symbols[i].Linkage != ir.Exported {
		if !refused(link()) || link(main) != nil {
			return nil
		} else if i >= 0 && module.Symbols[i].Linkage == ir.Private {
			return source.Errorf(module.Symbols[i].Pos, "main is private to its file, so the start-up code cannot call it")
		}
		return errors.New("there is no function main to run" + source.DidYouMean(main.Name, slices.Values(defined)))
	}

	var faults source.Errors
	remaining := externalUses(module)
	for _, first := range written {
		s := first.symbol
		if !slices.ContainsFunc(remaining, func(u use) bool { return u.symbol.Name == s.Name }) {
			continue
		}
		pointer := &ir.Data{Storage: ir.Storage{Type: ir.Ptr, Count: 1}, Init: []ir.Datum{ir.AddressDatum(0, 0)}}
		probe := ir.Symbol{Name: s.Name + "_probe", Data: pointer}
		if !refused(link(s, probe, main)) || link(ir.Symbol{Name: s.Name, Data: pointer}, probe, main) != nil {
			continue
		}
		kind := "variable"
		if s.Func != nil {
			kind = "function"
		}
		faults = append(faults, source.Errorf(findName(first.pos, s.Name), "the %s %s is not defined%s",
			kind, s.Name, source.DidYouMean(s.Name, slices.Values(defined))).
			Notef("it is in neither the program nor the target's run-time support"))
		if len(faults) == mostErrors {
			break
		}
	}
	return faults.Err()
}

type use struct {
	symbol ir.Symbol
	pos    source.Pos // of the statement or the variable that holds it
}

// externalUses returns the first use of each external symbol.
func externalUses(module *ir.Module) (uses []use) {
	seen := make([]bool, len(module.Symbols))
	isNew := func(id ir.SymbolID) bool {
		first := !seen[id] && module.Symbols[id].Linkage == ir.External
		seen[id] = true
		return first
	}
	for _, s := range module.Symbols {
		if s.Func != nil {
			for i, token := range s.Func.Body {
				if (token.Op == ir.Global || token.Op == ir.GlobalAddr) && isNew(token.Symbol()) {
					uses = append(uses, use{module.Symbols[token.Symbol()], s.Func.PosOf(i)})
				}
			}
			continue
		}
		for _, datum := range s.Data.Init {
			if datum.Kind == ir.Address && isNew(datum.Symbol) {
				uses = append(uses, use{module.Symbols[datum.Symbol], s.Pos})
			}
		}
	}
	return uses
}

// findName moves a position on to a name, if that is in the rest of the line.
func findName(pos source.Pos, name string) source.Pos {
	if pos.IsValid() {
		line, _, _ := bytes.Cut(pos.File.Text[pos.Offset:], []byte("\n"))
		if found := regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\b`).FindIndex(line); found != nil {
			pos.Offset += int32(found[0])
		}
	}
	return pos
}
