package lir

import (
	"fmt"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// IR returns the function in a form that the IR printer takes, token for token.
func (f *Function) IR(m *machine.Machine) *ir.Function {
	original := f.Source.Func
	out := &ir.Function{Result: original.Result, Params: original.Params, Variadic: original.Variadic, Body: slices.Clone(f.Tokens)}
	for i, token := range out.Body {
		if IsVariable(token) {
			out.Body[i] = WithReg(token, 0)
		}
	}
	out.Locals, out.Labels = slices.Clone(original.Locals), slices.Clone(original.Labels)
	for id := len(out.Locals); id < len(f.Locals); id++ {
		local := &f.Locals[id]
		name := fmt.Sprintf("_%s%d", local.Kind, id)
		if local.Kind == Fixed {
			name = fmt.Sprintf("_%s.%d", m.Registers[local.Reg].Name, id)
		}
		out.Locals = append(out.Locals, ir.Variable{Name: name, Storage: ir.Storage{Type: local.Type, Count: 1}})
	}
	for id := len(out.Labels); id < f.Labels; id++ {
		out.Labels = append(out.Labels, fmt.Sprintf("_label%d", id))
	}
	out.Labels[f.Exit] = "_exit"
	for _, s := range f.Statements {
		out.Origins = append(out.Origins, ir.Origin{Token: s.First, Pos: original.PosOf(int(s.Origin))})
	}
	return out
}

// AppendText appends a line for each statement. A variable x that is in the register r is written x@r.
func (f *Function) AppendText(text []byte, m *machine.Machine, module *ir.Module) []byte {
	named := f.IR(m)
	aliases := map[int64]int64{}
	for i, token := range f.Tokens {
		if !IsVariable(token) || Reg(token) == 0 || f.Locals[token.Local()].Kind == Fixed {
			continue
		}
		if aliases[token.Value] == 0 {
			aliases[token.Value] = int64(len(named.Locals))
			alias := named.Locals[token.Local()]
			alias.Name += "@" + m.Registers[Reg(token)].Name
			named.Locals = append(named.Locals, alias)
		}
		named.Body[i].Value = aliases[token.Value]
	}
	for _, s := range f.Statements {
		if f.Tokens[s.First].Op != ir.Label {
			text = append(text, '\t')
		}
		text = append(append(text, module.Statement(named, int(s.First))...), '\n')
	}
	return text
}
