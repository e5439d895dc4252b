package codegen

import (
	"io"

	"github.com/affix/affix/ir"
)

// expand returns the module for the passes to compile: the caller's own, or a copy with nothing that the machine lacks.
func (t *Target) expand(module *ir.Module) (*ir.Module, error) {
	if t.prepare(); t.expander == nil {
		return module, nil
	}
	expanded, err := t.expander.Module(module)
	if err == nil {
		t.expander.Fit(expanded)
	}
	return expanded, err
}

// dumpExpanded writes a whole module, which reads back as IR.
func (t *Target) dumpExpanded(w io.Writer, module *ir.Module, options Options) (err error) {
	if err = t.check(module, options); err != nil {
		return err
	}
	if t.prepare(); t.expander != nil {
		if module, err = t.expander.Module(module); err != nil {
			return err
		}
	}
	_, err = module.WriteTo(w)
	return err
}
