package codegen

import (
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/matcher"
	"github.com/affix/affix/codegen/internal/price"
	"github.com/affix/affix/ir"
)

// A meter matches and measures the probes that a price list is made from. It has no externs, so
// the user's code sees none of them, and what needs an extern has no price.
type meter struct {
	selection
	quietFor int
}

func (t *Target) newMeter(module *ir.Module) price.Meter {
	return &meter{selection: selection{Gen: t.newGen(module, nil)}}
}

func (m *meter) Shift() {
	if m.selection.Shift(); len(m.code.Records) == 0 {
		m.quietFor = m.parser.Next + 1
	}
}

func (m *meter) Statement(f *lir.Function) (p price.Price, quietFor int, ok bool) {
	m.attempt(func() {
		m.quietFor = 0
		if m.begin(f); m.parse(m) == matcher.Accepted && len(m.state.Shortages) == 0 {
			p, ok = m.price(), true
		}
	})
	return p, m.quietFor, ok
}

func (m *meter) Frame(f *lir.Function) (p price.Price) {
	m.attempt(func() {
		m.begin(f)
		m.emitPrologue()
		m.emitEpilogue()
		p = m.price()
	})
	return p
}

func (m *meter) price() (p price.Price) {
	for _, r := range m.code.Records {
		if r.Site == NoSite {
			continue
		}
		id, operands := m.code.Instruction(r)
		p.Bytes += m.code.Size(r)
		p.Instructions += int32(m.machine.Instructions[id].Cost)
		for _, x := range operands {
			if x.IsMemory() {
				p.Accesses++
			}
		}
	}
	return p
}
