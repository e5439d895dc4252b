package verify

import (
	"fmt"
	"slices"
	"testing"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/targets"
)

// A mutation is one fault in a checked description. Its loops are expanded, so the fault is in
// one type's copy of an action only, which is harder to find than an edit of the text would be.
type mutation struct {
	line  int
	text  string
	sites []machine.SiteID // a program that has none of these cannot change
	edit  func(m *machine.Machine) (undo func())
}

func (m mutation) apply(t *testing.T, sound *targets.Target) *targets.Target {
	d, data := *sound.Description(), *sound.Description().Machine
	data.Sites, data.Instructions, d.Machine = slices.Clone(data.Sites), slices.Clone(data.Instructions), &data
	if undo := m.edit(&data); undo != nil {
		defer undo()
	}
	mutant, err := targets.FromDescription(&d, sound.Files)
	if err != nil {
		t.Fatal(err)
	}
	return mutant
}

// chooseMutants draws the same number of each kind.
func chooseMutants(d *md.Description, seed uint64, count int) (chosen []mutation) {
	dice := newDice(seed, 0)
	var swaps, mnemonics, drops []mutation
	h := newHarvest(d)
	routines := map[*md.Routine]bool{d.Hooks.Prologue: true, d.Hooks.Epilogue: true}
	h.Visit = func(e *md.Expr) bool {
		routines[e.Routine] = true
		return true
	}
	h.machine()
	for _, move := range d.Hooks.Move {
		routines[move] = true
	}
	for _, rule := range d.Rules {
		routines[rule.Action] = true
		h.Routine(rule.Action)
	}
	for _, instruction := range d.Instructions {
		routines[instruction.Lengthen] = true
		h.Routine(instruction.Lengthen)
	}
	var emits []emitStatement
	delete(routines, nil)
	for r := range routines {
		for _, emit := range emitsIn(r.Body) {
			emits = append(emits, emitStatement{emit, r.Name})
		}
	}
	slices.SortFunc(emits, func(a, b emitStatement) int { return int(siteOf(a) - siteOf(b)) })
	for _, emit := range emits {
		swaps = append(swaps, swappedOperands(d, dice, emit)...)
		mnemonics = append(mnemonics, wrongMnemonic(d, dice, emit)...)
		drops = append(drops, atEmit(d, emit, "dropped", func(*machine.Machine) func() {
			old := emit.Expr
			emit.Expr = &md.Expr{Op: md.Literal, Kind: md.Int}
			return func() { emit.Expr = old }
		}))
	}
	for _, kind := range [][]mutation{swaps, mnemonics, drops, wrongFlags(d)} {
		dice.Shuffle(len(kind), func(i, j int) { kind[i], kind[j] = kind[j], kind[i] })
		chosen = append(chosen, kind[:min(len(kind), (count+3)/4)]...)
	}
	return chosen
}

type emitStatement struct {
	*md.Stmt
	routine string
}

func emitsIn(body []*md.Stmt) (emits []*md.Stmt) {
	for _, s := range body {
		if s.Expr.Builtin() == builtin.Emit {
			emits = append(emits, s)
		}
		emits = slices.Concat(emits, emitsIn(s.Body), emitsIn(s.Else))
	}
	return emits
}

func siteOf(emit emitStatement) machine.SiteID { return machine.SiteID(emit.Expr.Args[0].Value) }

func atEmit(d *md.Description, emit emitStatement, what string, edit func(*machine.Machine) func()) mutation {
	site := d.Machine.Sites[siteOf(emit)]
	text := fmt.Sprintf("in %s, emit %s: %s", emit.routine, d.Machine.Instructions[site.Instruction].Name, what)
	return mutation{int(site.Line), text, []machine.SiteID{siteOf(emit)}, edit}
}

func swappedOperands(d *md.Description, dice dice, emit emitStatement) []mutation {
	operands := emit.Expr.Args[1:]
	if len(operands) < 2 {
		return nil
	}
	i := dice.IntN(len(operands) - 1)
	if operands[i].String() == operands[i+1].String() {
		return nil
	}
	swap := func() { operands[i], operands[i+1] = operands[i+1], operands[i] }
	return []mutation{atEmit(d, emit, fmt.Sprintf("operands %d and %d swapped", i+1, i+2), func(*machine.Machine) func() {
		swap()
		return swap
	})}
}

// wrongMnemonic takes another instruction of the same shape. Half the time its types may differ.
func wrongMnemonic(d *md.Description, dice dice, emit emitStatement) []mutation {
	site, instructions, anyType := siteOf(emit), d.Machine.Instructions, dice.chance(50)
	right := d.Machine.Sites[site].Instruction
	var others []machine.InstructionID
	for id, other := range instructions {
		alike := slices.EqualFunc(other.Operands, instructions[right].Operands, func(a, b machine.Role) bool {
			return a == b || anyType && a.Written == b.Written && a.Inline == b.Inline && a.Type.IsInteger() && b.Type.IsInteger()
		})
		if alike && id != int(right) && other.Limited == instructions[right].Limited {
			others = append(others, machine.InstructionID(id))
		}
	}
	if others == nil {
		return nil
	}
	wrong := oneOf(dice, others...)
	return []mutation{atEmit(d, emit, "becomes "+instructions[wrong].Name, func(m *machine.Machine) func() {
		m.Sites[site].Instruction = wrong
		return nil
	})}
}

// wrongFlags makes instructions promise more than they did. To promise less would only cost a test.
func wrongFlags(d *md.Description) (mutations []mutation) {
	var all machine.Flags
	for _, instruction := range d.Machine.Instructions {
		all |= instruction.Flags
	}
	for id, instruction := range d.Machine.Instructions {
		var sites []machine.SiteID
		for site := range d.Machine.Sites {
			if int(d.Machine.Sites[site].Instruction) == id {
				sites = append(sites, machine.SiteID(site))
			}
		}
		claim := func(text string, effect machine.Effect, flags machine.Flags) {
			if all != 0 && sites != nil && (instruction.Effect != effect || instruction.Flags != flags) {
				mutations = append(mutations, mutation{d.Instructions[id].Pos.Line(), "instruction " + instruction.Name + ": " + text, sites,
					func(m *machine.Machine) func() {
						m.Instructions[id].Effect, m.Instructions[id].Flags = effect, flags
						return nil
					}})
			}
		}
		claim("keeps the flags", machine.KeepsFlags, 0)
		claim("sets every flag", machine.SetsFlags, all)
	}
	return mutations
}
