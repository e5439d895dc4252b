package explain

import (
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
)

// roles holds the emit statements that each part of a description can reach.
type roles struct {
	prologue, epilogue, lengthening, actions map[machine.SiteID]bool
}

func newRoles(d *md.Description) *roles {
	var lengthening []*md.Routine
	actions := slices.Clone(d.Hooks.Move[:])
	for _, instruction := range d.Instructions {
		lengthening = append(lengthening, instruction.Lengthen)
	}
	for _, rule := range d.Rules {
		actions = append(actions, rule.Action)
	}
	return &roles{sitesOf(d.Hooks.Prologue), sitesOf(d.Hooks.Epilogue), sitesOf(lengthening...), sitesOf(actions...)}
}

// placeCode gives each line of the function to its statement, and returns them between a prologue and an epilogue.
func (b *builder) placeCode(body []*Statement) []*Statement {
	all := slices.Concat([]*Statement{{Role: Prologue}}, body, []*Statement{{Role: Epilogue}})
	at, last := 0, len(all)-1
	for i, line := range b.trace.Code {
		code := Instruction{Text: strings.TrimPrefix(line.Text, "\t"), Role: Epilogue, Node: -1, Totals: Totals{line.Size, line.Cost}}
		switch {
		case line.Step != codegen.NoStep:
			move := b.moves[line.Step]
			at = max(at, move.statement+1)
			b.attribute(&code, line, all[at], move.node)
		case at == 0 && b.inPrologue(i):
			code.Role = Prologue
		case line.Site == codegen.NoSite:
			at = last
		case i == 0 || b.trace.Code[i-1].Step != codegen.NoStep || at == 0:
			at = b.ownerOfEpilogue(all, at, i)
		}
		if line.Site == codegen.NoSite {
			code.Role = Label
		} else {
			site := b.Machine.Sites[line.Site]
			code.Line, code.Included = int(site.Line), site.File
		}
		all[at].Code = append(all[at].Code, code)
	}
	return all
}

// inPrologue decides about a line that no statement's code comes before.
func (b *builder) inPrologue(i int) bool {
	if b.trace.Code[i].Site != codegen.NoSite {
		return b.roles.prologue[b.trace.Code[i].Site]
	}
	// A label is the prologue's own unless the epilogue follows. The body may use the same actions as that does.
	rest := b.trace.Code[i+1:]
	return len(rest) > 0 && !b.roles.epilogue[rest[0].Site] || slices.ContainsFunc(rest, func(l codegen.Line) bool { return l.Step != codegen.NoStep })
}

// ownerOfEpilogue finds the return whose jump was replaced by the copy of the epilogue that starts at a line.
func (b *builder) ownerOfEpilogue(all []*Statement, at, line int) int {
	limit := len(all) - 1
	if next := slices.IndexFunc(b.trace.Code[line:], func(l codegen.Line) bool { return l.Step != codegen.NoStep }); next >= 0 {
		limit = b.moves[b.trace.Code[line+next].Step].statement + 1
	}
	for i := at; i < limit; i++ {
		if all[i].leaves && !slices.ContainsFunc(all[i].Code, func(code Instruction) bool { return code.Role != Label }) {
			return i
		}
	}
	return max(at, limit)
}

func (b *builder) attribute(code *Instruction, line codegen.Line, s *Statement, node int) {
	if node >= 0 && (line.Site != codegen.NoSite || s.Nodes[node].Rule != "") {
		code.Node, code.Rule = node, s.Nodes[node].Rule
	}
	switch {
	case line.Spills:
		code.Role = Spill
	case line.Reloads, code.Rule == "": // a shift emits only to bring back an argument
		code.Role = Reload
	case b.roles.lengthening[line.Site] && !b.roles.actions[line.Site]:
		code.Role = Lengthened
	default:
		code.Role = Matched
	}
}
