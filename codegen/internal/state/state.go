// Package state is what the code generator knows between two moves of the matcher: the affixes on the stack,
// who has each register, what was spilled, the frame, and what the flags and registers hold.
//
// All of it is one value, a [State], that can be cloned and compared. Its methods are the
// built-in functions that take registers, and they emit code only through the description's moves.
package state

import (
	"encoding/binary"
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// Routines are the parts of a description that a state calls.
type Routines interface {
	Move(from, to operand.Operand)
	// These turn a symbol or a frame offset, given as a constant, into the memory there.
	Global(at operand.Operand) operand.Operand
	Local(at operand.Operand) operand.Operand
	Incoming(at operand.Operand) operand.Operand
	Outgoing(at operand.Operand) operand.Operand
	// Stepped returns the same memory as x once its mode has stepped, if the mode says where that is.
	Stepped(x operand.Operand) (operand.Operand, bool)
}

// A State is the generator's state at one point of a function.
type State struct {
	scene
	affixes
	registers
	spilling
	frame
	knowledge
	stepped machine.Units // registers whose stepping operand has been used in this statement

	Shortages []lir.Shortage // met so far
}

// A scene is what stays the same while a function is matched. Clones share it.
type scene struct {
	machine  *machine.Machine // nil for a bare grammar
	routines Routines
	function *lir.Function
	homes    []operand.Operand // by local, of those in memory
	offsets  []int64           // by local, of those in a static frame
	lasting  Extent            // of the homes that all parts of the function share
}

// New returns a state for a machine, which is nil for a bare grammar.
func New(m *machine.Machine, routines Routines) State {
	return State{scene: scene{machine: m, routines: routines}}
}

// Begin starts on an allocated function or part, or on a sentence of a bare grammar.
func (s *State) Begin(f *lir.Function) {
	s.function, s.Shortages = f, s.Shortages[:0]
	s.upcoming, s.isAlone = 0, false
	s.used, s.parked = f.Used, s.parked[:0]
	s.dropStack()
	s.Forget()
	s.layOutFrame()
}

func (s *State) dropStack() {
	s.values, s.acting, s.spills, s.waiting = s.values[:0], false, s.spills[:0], 0
	s.busy, s.held, s.fresh, s.dying, s.stable, s.goal = 0, 0, 0, 0, 0, 0
}

// IsRight reports whether the code so far can be kept, in spite of any shortages.
func (s *State) IsRight() bool {
	return !slices.ContainsFunc(s.Shortages, func(shortage lir.Shortage) bool { return shortage.Kind != lir.Spilled })
}

// Abandon notes that the statements on the stack ran out of registers, in a sentence that began at the token first.
// It returns the token at which matching can go on, to find the other shortages.
func (s *State) Abandon(err *source.Error, first int) (next int) {
	f := s.function
	if s.upcoming < len(f.Statements) && int(f.Statements[s.upcoming].First) == first {
		s.spanStart, s.upcoming = s.upcoming, s.upcoming+1
	}
	for _, statement := range f.Statements[s.spanStart:s.upcoming] {
		variables := (statement.Busy | s.machine.Registers[statement.Goal].Units) &^ f.FixedUnits(s.machine, statement.Ordinal)
		s.Shortages = append(s.Shortages, lir.Shortage{Kind: lir.Exhausted, Statement: statement.Ordinal, Units: variables, Err: err})
	}
	if s.dropStack(); s.upcoming == len(f.Statements) {
		return len(f.Tokens)
	}
	return int(f.Statements[s.upcoming].First)
}

// Function returns what is being matched.
func (s *State) Function() *lir.Function { return s.function }

// Detach returns a clone that serves other routines, and outlasts the passes' reuse of their buffers.
func (s *State) Detach(routines Routines) State {
	c := s.Clone()
	c.routines, c.function, c.homes = routines, s.function.Clone(), slices.Clone(s.homes)
	c.offsets = slices.Clone(s.offsets)
	return c
}

// Clone returns a state that goes its own way from here.
func (s *State) Clone() State {
	c := *s
	c.values, c.yielded, c.Shortages = slices.Clone(s.values), slices.Clone(s.yielded), slices.Clone(s.Shortages)
	c.spills, c.parked, c.free = slices.Clone(s.spills), slices.Clone(s.parked), slices.Clone(s.free)
	return c
}

// AppendKey appends bytes that are equal for two states of a function from which the same moves have the same outcome.
func (s *State) AppendKey(key []byte) []byte {
	for _, n := range [...]int64{int64(s.upcoming), int64(s.busy), int64(s.held), int64(s.dying), int64(s.stable), int64(s.goal),
		int64(s.used), int64(s.stepped), s.size, int64(s.pushed), int64(s.flags), int64(s.known), int64(s.copied), int64(len(s.spills)), int64(len(s.parked))} {
		key = binary.AppendVarint(key, n)
	}
	key = operand.AppendKey(operand.AppendKey(key, s.values...), s.free...)
	if s.flags != 0 {
		key = operand.AppendKey(key, s.tested[:]...)
	}
	for rest := s.known; rest != 0; rest &= rest - 1 {
		key = operand.AppendKey(key, s.contents[lowestUnit(rest)].value)
	}
	for rest := s.copied; rest != 0; rest &= rest - 1 {
		origin := s.origins[lowestUnit(rest)]
		key = append(binary.AppendVarint(key, int64(s.copies-origin.number)), byte(origin.typ))
	}
	for rest := s.held; rest != 0; rest &= rest - 1 {
		key = appendKeeping(key, s.kept[lowestUnit(rest)], s.holders[lowestUnit(rest)])
	}
	for _, spill := range s.spills {
		key = appendKeeping(operand.AppendKey(key, spill.slot), spill.kept, spill.holders)
	}
	for _, p := range s.parked {
		key = binary.AppendVarint(operand.AppendKey(key, p.slot), int64(p.local))
	}
	return key
}

// appendKeeping appends what decides the register that a value is moved to, or comes back in.
func appendKeeping(key []byte, k keeping, h holders) []byte {
	return binary.AppendVarint(binary.AppendVarint(binary.AppendUvarint(key, uint64(k.units)), int64(k.class)), int64(h.operand))
}

// Issue completes the operands of an instruction that is being emitted, and takes in its effect.
func (s *State) Issue(instruction *machine.Instruction, operands []operand.Operand) {
	for i, role := range instruction.Operands {
		x := &operands[i]
		if x.Steps() {
			*x = s.stepOnce(*x)
		}
		if role.Type != ir.Void {
			*x = x.As(role.Type)
		}
		if role.Written && !x.IsRegister() && !x.IsMemory() {
			fault.Raisef("instruction %s cannot write to an operand in mode %s", instruction.Name, s.machine.Modes[x.Mode()].Name)
		}
	}
	s.learn(instruction, operands)
}

// stepOnce keeps an operand with a side effect from having it twice.
func (s *State) stepOnce(x operand.Operand) operand.Operand {
	after, ok := s.routines.Stepped(x)
	if !ok {
		return x
	}
	if units := x.Units(s.machine); s.stepped&units == 0 {
		s.stepped |= units
		return x
	}
	return after.Accessed(x.Type(), x.IsVolatile())
}

// Aside prepares for code that does not follow what was last emitted, and runs with so many bytes pushed.
func (s *State) Aside(pushed int32) {
	s.pushed, s.stepped = pushed, 0
	s.Forget()
}
