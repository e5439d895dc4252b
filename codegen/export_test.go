package codegen

import (
	"io"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/price"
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
