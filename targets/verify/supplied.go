package verify

import (
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// What a machine lacks is built from the rules that it has, or done by its run-time support. Each such
// operator gets cases of its own, and so do the terminals that only expansion brings about.

// suppliedClasses lists the operators that programs have and the grammar does not.
func suppliedClasses(m *machine.Machine) (classes []machine.Terminal) {
	whole := machine.Machine{Layout: m.Layout, Convention: machine.Convention{Pushed: true}}
	for op := range ir.Op(ir.NumOps) {
		for t := range ir.Ptr {
			for from := range ir.Ptr {
				class := machine.Terminal{Op: op, Type: t, From: from}
				if whole.Admits(class) && !m.Admits(class) && (machine.CanLack(op) || op == ir.Assign || op == ir.Arg && !m.Has(t)) {
					classes = append(classes, class)
				}
			}
		}
	}
	return classes
}

// suppliedDrafts returns a case for each of them, with other operands each round.
func (s *search) suppliedDrafts() (drafts []*draft) {
	const tries = 5
	m := s.target.Description().Machine
	for i, class := range suppliedClasses(m) {
		for try := range tries {
			seed := mix(feature(s.seed), 9, int64(i), int64(s.round), int64(try))
			d := newDice(uint64(seed), 0)
			f := &draft{deriver: s.deriver, dice: d, seed: seed, gap: 1, aliasing: oneOf(d, 0, 0, 60), inMemory: oneOf(d, 0, 40, 80), shuffle: d.Uint()}
			if f.add(f.statementWith(class)); !f.unfit && f.findInput() {
				drafts = append(drafts, f)
				break
			}
		}
	}
	return drafts
}

func (f *draft) statementWith(class machine.Terminal) *node {
	n := &node{Terminal: class}
	for i := range class.Operands() {
		t := f.Machine.OperandType(class, i)
		if t == ir.Void {
			continue
		}
		kid := operator(ir.Global, t)
		if i == 1 && f.chance(35) {
			kid = operator(ir.Const, t)
		} else if f.chance(15) {
			kid = operator(ir.Load, t, operator(ir.Global, f.pointer()))
		}
		n.kids = append(n.kids, kid)
	}
	if class.Op >= ir.Call {
		return n
	}
	return operator(ir.Assign, class.Type, operator(ir.Global, class.Type), n)
}

// stepsExpanded returns about how long a module takes once it has its helpers, of which one call may be many thousands of steps.
func (b *bench) stepsExpanded(module *ir.Module, steps int64) int64 {
	var text strings.Builder
	if b.Backend.Dump(&text, module, codegen.Expand, codegen.Options{}) == nil {
		if expanded, err := parse(text.String()); err == nil {
			if _, result, err := interpret(expanded, b.Backend.Machine.FullLayout(), 100*mostInterpreterSteps); err == nil {
				return result.Steps
			}
		}
	}
	return 100 * steps // the interpreter cannot call the run-time support
}

// unexpand turns the terminals that expansion makes into the IR that it makes them from.
func unexpand(statement *node) *node {
	statement.walk(func(n *node) {
		if n.Op.IsShiftOnce() {
			n.Op, n.kids = n.Op-ir.ShlOnce+ir.Shl, append(n.kids, constant(ir.Byte, 1))
		}
	})
	if !statement.Op.IsPair() {
		return statement
	}
	wide := statement.Type + 1
	value := operator(statement.Op-ir.ShlPair+ir.Shl, wide, operator(ir.Global, wide), constant(ir.Byte, 1))
	if statement.Op < ir.ShlPair {
		widened := func(half *node) *node {
			return &node{Terminal: machine.Terminal{Op: ir.ZeroExtend, Type: wide, From: statement.Type}, kids: []*node{half}}
		}
		high := operator(ir.Shl, wide, widened(statement.kids[3]), constant(ir.Byte, bitsOf(statement.Type)))
		value.Op, value.kids[1] = statement.Op-ir.AddPair+ir.Add, operator(ir.Or, wide, high, widened(statement.kids[2]))
	}
	return operator(ir.Assign, wide, operator(ir.Global, wide), value)
}
