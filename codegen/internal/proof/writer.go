package proof

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/affix/affix/codegen/internal/lower"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A setting fills in what a form leaves open.
type setting struct {
	numbers [roles]int64
	home    home // of its variables
}

type home uint8

const (
	global home = iota
	inFrame
	local
	homes
)

// inputsOf yields forms with the numbers of a failed trial, and then with each of those that the description has.
// That is for a condition on a number computed from an unknown one, which a trial does not solve.
func inputsOf(m *machine.Machine, forms []form, guessed sample, numbers []int64) iter.Seq[string] {
	return func(yield func(string) bool) {
		try := func(numbers [roles]int64) bool {
			for _, f := range forms {
				for home := range homes {
					if !yield(f.text(m, setting{numbers, home})) {
						return false
					}
				}
			}
			return true
		}
		if !try(guessed.numbers) || guessed.unsolved == 0 {
			return
		}
		for _, n := range numbers {
			for _, near := range [...]int64{n, n + 1, n - 1, -n} {
				varied := guessed.numbers
				for r := range roles {
					if guessed.unsolved&(1<<r) != 0 {
						varied[r] = near
					}
				}
				if !try(varied) {
					return
				}
			}
		}
	}
}

func (f form) text(m *machine.Machine, s setting) string {
	w := &writer{machine: m, setting: s}
	w.pad()
	statements := f(w)
	head := "func f(" + strings.Join(w.parameters, ", ") + ")"
	if w.result != ir.Void {
		head += ": " + w.result.String()
	}
	return strings.Join(append(w.globals, head+" { "+strings.Join(slices.Concat(w.locals, w.before, []string{statements}), "; ")+" }"), "; ")
}

// A writer collects the declarations of a form.
type writer struct {
	machine *machine.Machine
	setting
	globals, parameters, locals []string
	before                      []string // statements
	result                      ir.Type
	names                       int
	computes                    bool // its arguments
}

func (w *writer) declare(list *[]string, keywords, storage string) string {
	name := fmt.Sprint("v", w.names)
	if letters := "abcde"; w.names < len(letters) {
		name = letters[w.names:][:1]
	}
	w.names++
	*list = append(*list, strings.TrimSpace(keywords+" "+name+": "+storage))
	return name
}

func (w *writer) variable(t ir.Type) string {
	if w.home == global {
		return w.declare(&w.globals, "var", t.String())
	}
	return w.keep(w.declare(&w.locals, "var", t.String()))
}

// keep takes the address of a local that is to stay in the frame.
func (w *writer) keep(name string) string {
	if w.home == inFrame {
		w.before = append(w.before, ":= "+w.declare(&w.globals, "var", "ptr")+" &"+name)
	}
	return name
}

// count returns how many things of a size make up the number of a role, as far as a program can have them.
func (w *writer) count(r role, size int64) int {
	const most = 10_000
	n := min(max(w.numbers[r], -w.numbers[r], 0), most*size)
	return int((n + size - 1) / size)
}

// pad makes the frame and the function as large as the setting says. It takes scalars, since arrays are placed last.
func (w *writer) pad() {
	widest := ir.Quad
	for !w.machine.Has(widest) {
		widest--
	}
	for range w.count(frameOffset, int64(widest.Size())) {
		w.before = append(w.before, ":= "+w.declare(&w.locals, "volatile var", widest.String())+" 0")
	}
	const tokensInAssignment = 3
	if n := w.count(functionLength, tokensInAssignment); n > 0 {
		w.before = append(w.before, slices.Repeat([]string{":= " + w.declare(&w.globals, "var", "byte") + " 0"}, n)...)
	}
}

// stacked returns the types of arguments that take as much of the stack as the setting says.
func (w *writer) stacked() []ir.Type {
	t, slot := w.machine.Layout.Int, w.machine.Convention.Slot
	if n := w.count(stackOffset, max(slot, int64(t.Size()))); n > 0 {
		return slices.Repeat([]ir.Type{t}, n+len(overflowing(w.machine, t))-1)
	}
	return nil
}

func (w *writer) stackParameter(volatile string, t ir.Type) (name string) {
	for _, t := range slices.Concat(w.stacked(), overflowing(w.machine, t)) {
		name = w.parameter(volatile, t)
	}
	return name
}

func (w *writer) parameter(volatile string, t ir.Type) string {
	return w.keep(w.declare(&w.parameters, volatile, t.String()))
}

func (w *writer) number(t ir.Type) string {
	return fmt.Sprintf("%d.%s", t.Wrap(w.numbers[constant]), t)
}

func (w *writer) offset() string {
	if n := int32(w.numbers[constant]); n != 0 {
		return fmt.Sprintf("%+d", n)
	}
	return ""
}

func (w *writer) operands(class machine.Terminal) (text string) {
	for i := range class.Operands() {
		switch t := w.machine.OperandType(class, i); {
		case t != ir.Void:
			text += " " + w.variable(t)
		case class.Op == ir.Switch && i == 2:
			text += " (L" + strings.Repeat(", L", max(w.count(tableLength, 1)-1, 0)) + ")"
		default:
			text += " L"
		}
	}
	return text
}

func (w *writer) call(s lower.Signature, callee callee) string {
	var parameters, arguments []string
	var variables [ir.NumTypes]string
	fixed, isVariadic := len(s.Types)-s.Extra, s.Extra > 0 || w.numbers[variadic] != 0 && !s.Private
	types := slices.Concat(s.Types, w.stacked())
	if s.Extra == 0 {
		fixed = len(types)
	}
	for i, t := range types {
		if variables[t] == "" {
			if variables[t] = w.variable(t); w.computes {
				variables[t] = fmt.Sprintf("/ * %s %[1]s - %[1]s %[1]s", variables[t])
			}
		}
		if arguments = append(arguments, variables[t]); i < fixed {
			parameters = append(parameters, fmt.Sprintf("p%d: %s", i, t))
		}
	}
	if isVariadic {
		parameters = append(parameters, "...")
	}
	name, declaration := "g", "func g("+strings.Join(parameters, ", ")+")"
	switch {
	case callee == indirect:
		if name = w.variable(ir.Ptr); isVariadic {
			arguments = slices.Insert(arguments, fixed, "...")
		}
	case callee == external:
		w.globals = append(w.globals, "extern "+declaration)
	case s.Private:
		w.globals = append(w.globals, "private "+declaration+" { }")
	default:
		w.globals = append(w.globals, declaration+" { }")
	}
	return "call " + name + "(" + strings.Join(arguments, ", ") + ")"
}
