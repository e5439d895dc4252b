package codegen

import (
	"bytes"
	"io"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/codegen/internal/relief"
	"github.com/affix/affix/ir"
)

const Relieve = relieve

// Observe compiles a module, and shows see each function after each pass. Different functions may be shown concurrently.
func (t *Target) Observe(module *ir.Module, options Options, see func(Pass, *lir.Function)) error {
	return t.compile(io.Discard, module, options, func(_ *compiler, pass Pass, f *lir.Function) []byte {
		see(pass, f)
		return nil
	})
}

func (t *Target) Prices() *price.List {
	t.prepare()
	return t.prices()
}

// AsLastResort returns the assembly of a module whose every statement has had the last remedy for a shortage.
func (t *Target) AsLastResort(module *ir.Module) ([]byte, error) {
	whole, err := t.survey(module)
	if err != nil {
		return nil, err
	}
	c := t.newCompiler(whole, Options{VariablesInMemory: true}, func(_ *compiler, pass Pass, f *lir.Function) []byte {
		if pass == Lower {
			*f = *relief.LastResort(f)
		}
		return nil
	})
	c.printer.Opening()
	for id, symbol := range whole.module.Symbols {
		if err == nil && symbol.Func != nil && symbol.Linkage != ir.External {
			err = c.compileFunction(ir.SymbolID(id))
			c.printer.Footing()
		}
	}
	c.printer.Closing()
	return bytes.Join(c.printer.Take(), nil), err
}
