package md

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/lr"
)

// operators holds what can be in a lowered function, by its word in a description.
var operators = func() map[string]ir.Op {
	ops := map[string]ir.Op{}
	for op := ir.Const; int(op) < ir.NumAllOps; op++ {
		if !slices.Contains([]ir.Op{ir.Local, ir.Return, ir.Label, ir.VaStart, ir.VaArg}, op) {
			ops[machine.Terminal{Op: op}.Word()] = op
		}
	}
	return ops
}()

func isUntyped(op ir.Op) bool {
	return op == ir.LabelRef || op == ir.JumpTable || op == ir.Goto || op == ir.Call
}

// writtenClass reads a machine's terminal, with whatever types are written after it.
func (c *checker) writtenClass(w word) (class machine.Terminal, ok bool) {
	if w.form == numberForm {
		return machine.Terminal{Op: ir.Const}, true
	}
	if class.Op, ok = operators[w.text]; !ok {
		c.errorf(w.at, "%q is not an IR operator%s", w.text, didYouMean(w.text, maps.Keys(operators)))
		return class, false
	}
	types := strings.Split(w.suffix, ".")[1:]
	if isUntyped(class.Op) && len(types) > 0 || len(types) > 2 || len(types) == 2 && !class.Op.IsConversion() {
		c.errorf(w.at, "%q does not take %s", w.text, plural(len(types), "type"))
		return class, false
	}
	for i, name := range types {
		*[...]*ir.Type{&class.Type, &class.From}[i] = c.typeNamed(name, w.at)
	}
	return class, true
}

// namedType returns the type that a nonterminal's name is or ends in, or Void.
func (c *checker) namedType(s *symbol) ir.Type {
	t, _ := ir.TypeNamed(s.name[strings.LastIndexByte(s.name, '.')+1:])
	if c.Machine == nil {
		return ir.Void
	}
	return c.Machine.Layout.Resolve(t)
}

// A typer reads a right side as prefix expressions, to find the types of its terminals.
type typer struct {
	*checker
	elements []element
	classes  []machine.Terminal
	children [][]int
}

// typeTerminals gives a terminal the type that its place calls for or, failing that, the type of its operands.
func (c *checker) typeTerminals(p *production, written []element) bool {
	t := typer{c, written, make([]machine.Terminal, len(written)), make([][]int, len(written))}
	var roots, open []int
	for i, e := range written {
		if e.symbol == nil {
			var ok bool
			if t.classes[i], ok = c.writtenClass(e.word); !ok {
				return false
			}
		}
		if last := len(open) - 1; last < 0 {
			roots = append(roots, i)
		} else if t.children[open[last]] = append(t.children[open[last]], i); len(t.children[open[last]]) == t.classes[open[last]].Operands() {
			open = open[:last]
		}
		if e.symbol == nil && t.classes[i].Operands() > 0 {
			open = append(open, i)
		}
	}
	for _, root := range roots {
		t.assign(root, c.namedType(p.left))
	}
	for i := range written {
		if e := &written[i]; e.symbol == nil {
			if !c.isComplete(e.word, t.classes[i]) {
				return false
			}
			e.symbol = c.terminal(t.classes[i].String(), t.classes[i], e.word.at)
			if e.word.form == numberForm {
				n := t.classes[i].Type.Wrap(parseNumber(e.word.text))
				e.number = &n
			}
		}
	}
	return true
}

// evident returns the type that an operand has whatever its place, or Void.
func (t *typer) evident(i int) ir.Type {
	class := t.classes[i]
	switch {
	case t.elements[i].symbol != nil:
		return t.namedType(t.elements[i].symbol)
	case class.Type != ir.Void || isUntyped(class.Op) || class.Op == ir.Load || class.Op.IsConversion():
		return class.Type
	case class.Op == ir.GlobalAddr || class.Op == ir.LocalAddr:
		return t.Machine.Layout.Pointer
	}
	for n, child := range t.children[i] {
		if found := t.evident(child); found != ir.Void && !(class.Op.IsShift() && n == 1) {
			return found
		}
	}
	return ir.Void
}

func (t *typer) assign(i int, expected ir.Type) {
	if t.elements[i].symbol != nil {
		return
	}
	class := &t.classes[i]
	if !isUntyped(class.Op) {
		class.Type = cmp.Or(class.Type, expected, t.evident(i))
	}
	for n, child := range t.children[i] {
		if class.Op.IsConversion() {
			class.From = cmp.Or(class.From, t.evident(child))
		}
		t.assign(child, cmp.Or(t.Machine.OperandType(*class, n), class.Type))
	}
}

func (c *checker) isComplete(w word, class machine.Terminal) bool {
	layout := &c.Machine.Layout
	switch {
	case class.Op.IsConversion() && (class.Type == ir.Void || class.From == ir.Void):
		c.errorf(w.at, "the types of %s are not clear from the rule; write those of its result and operand, as %[1]q.long.byte", w.text)
	case class.Type == ir.Void && !isUntyped(class.Op):
		c.errorf(w.at, "the type of %s is not clear from the rule; write it, as %q.%s", w, class.Word(), layout.Pointer)
	case !c.Machine.Admits(class):
		if !c.refuseLacked(class, w.at) {
			c.errorf(w.at, "no IR for this machine has the token %s", class)
		}
	default:
		return true
	}
	return false
}

// terminalRange returns the terminals that a word in a pattern or a precedence stands for. The range may be empty.
func (c *checker) terminalRange(w word) (first, last lr.Symbol) {
	if c.Machine == nil {
		name := bareName(w)
		if w.form == numberForm && c.hasNumberTerminal() {
			name = numberTerminal
		}
		if s := c.terminals[name]; s != nil {
			return s.id, s.id
		}
		return 1, 0
	}
	if w.form == nameForm {
		return 1, 0
	}
	want, _ := c.writtenClass(w)
	first = 1
	for _, s := range c.terminalList {
		if s.Class.Op == want.Op && cmp.Or(want.Type, s.Class.Type) == s.Class.Type && cmp.Or(want.From, s.Class.From) == s.Class.From {
			if last == 0 {
				first = s.id
			}
			last = s.id
		}
	}
	return first, last
}

func (c *checker) terminalWords(yield func(string) bool) {
	for _, s := range c.terminalList {
		name := s.name
		if c.Machine != nil {
			name = strconv.Quote(s.Class.Word())
		}
		if !yield(name) {
			return
		}
	}
}
