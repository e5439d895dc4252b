package listing

import (
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// Sections says how each of a module's named sections is selected.
// That depends on all that it holds, since an assembler may refuse to open one section in two ways.
type Sections map[string]contents

type contents struct{ code, writable bool }

// NewSections returns an error for a symbol that the machine's syntax cannot put in its section.
func NewSections(m *machine.Machine, module *ir.Module) (Sections, error) {
	sections, syntax := Sections{}, &m.Syntax
	for id := range module.Symbols {
		symbol := &module.Symbols[id]
		if symbol.Section == "" || symbol.Linkage == ir.External {
			continue
		} else if syntax.NamedText == "" {
			return nil, source.Errorf(symbol.Pos, "%s cannot be put in section %s: the %s has no named sections", symbol.Name, symbol.Section, m.Title).
				Notef("a description provides them by `section` in its syntax")
		}
		held := sections[symbol.Section]
		if data := symbol.Data; data == nil {
			held.code = true
		} else if !data.ReadOnly || syntax.Relocated != syntax.ReadOnly && holdsAddress(data) {
			held.writable = true
		}
		if held.code && held.writable && syntax.NamedText != syntax.NamedData {
			return nil, source.Errorf(symbol.Pos, "with %s, section %s would hold both code and data that is written", symbol.Name, symbol.Section)
		}
		sections[symbol.Section] = held
	}
	return sections, nil
}

func holdsAddress(data *ir.Data) bool {
	return slices.ContainsFunc(data.Init, func(d ir.Datum) bool { return d.Kind == ir.Address })
}

func (p *Printer) namedSection(name string) string {
	template := p.machine.Syntax.NamedReadOnly
	if held := p.Sections[name]; held.code {
		template = p.machine.Syntax.NamedText
	} else if held.writable {
		template = p.machine.Syntax.NamedData
	}
	return strings.ReplaceAll(template, "{}", name)
}

// A rank orders the variables in the output.
type rank uint8

const (
	initialized rank = iota
	zeroed
	readOnly
	named
	afterCode // it shares a section with functions, which it could leave unaligned
)

// sectionOf returns the directive that selects a variable's section.
func (p *Printer) sectionOf(symbol *ir.Symbol) (string, rank) {
	syntax, data := &p.machine.Syntax, symbol.Data
	switch {
	case p.Sections[symbol.Section].code:
		return p.namedSection(symbol.Section), afterCode
	case symbol.Section != "":
		return p.namedSection(symbol.Section), named
	case data.ReadOnly && syntax.ReadOnly != "":
		directive := syntax.ReadOnly
		if holdsAddress(data) {
			directive = syntax.Relocated
		}
		if directive == syntax.Text {
			return directive, afterCode
		}
		return directive, readOnly
	case len(data.Init) == 0:
		return p.zeroedSection(), zeroed
	}
	return syntax.Data, initialized
}

func (p *Printer) zeroedSection() string {
	if p.machine.Syntax.BSS == "" {
		return p.machine.Syntax.Data
	}
	return p.machine.Syntax.BSS
}

// variables prints those of one rank.
func (p *Printer) variables(wanted rank) {
	current := ""
	for id := range p.module.Symbols {
		symbol := &p.module.Symbols[id]
		if symbol.Data == nil || symbol.Linkage == ir.External {
			continue
		}
		if section, r := p.sectionOf(symbol); r == wanted {
			if section != current {
				p.directive(section)
			}
			current = section
			p.variable(ir.SymbolID(id))
			p.limitPiece()
		}
	}
}
