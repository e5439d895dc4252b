package md

import (
	"go/token"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

func (s *scope) typed(node *syntax.Node, kind Kind) *Expr {
	return s.convert(s.expr(node), kind, node.At)
}

// converts reports whether e can stand for a kind: a number is an operand, and a register is a class.
func converts(e *Expr, kind Kind) bool {
	return e.Kind == kind || e.Kind == invalid || kind == invalid ||
		e.Kind == Int && kind == Operand || kind == Class && e.builtin == builtin.Register
}

func (s *scope) convert(e *Expr, kind Kind, at int) *Expr {
	switch {
	case !converts(e, kind):
		err := s.errorf(at, "expected a value of kind %s, found %s", kind, e.Kind)
		if e.Kind == Operand && kind == Int {
			err.Notef("value(x) gives the number in a constant operand")
		}
		return bad
	case e.Kind == Int && kind == Operand:
		return toAffix(e)
	case e.Kind == Operand && kind == Class:
		return literal(Class, s.classOfOne(machine.Reg(e.Args[0].Value)))
	}
	return e
}

func (s *scope) expr(node *syntax.Node) *Expr {
	switch op := node.Op; {
	case node.Use != nil:
		return s.use(node)
	case op == "?":
		return s.choice(node)
	case len(node.Args) == 1 && op == "!":
		return unary(token.NOT, s.typed(node.Args[0], Bool))
	case len(node.Args) == 1:
		return unary(operatorSpelled(strings.Replace(op, "~", "^", 1)), s.typed(node.Args[0], Int))
	case op == "&&" || op == "||":
		left := s.typed(node.Args[0], Bool)
		if left.Op == Literal && left.Kind == Bool && (left.Value != 0) == (op == "||") {
			return left
		}
		return binary(operatorSpelled(op), Bool, left, s.typed(node.Args[1], Bool))
	case op == "==":
		return s.equality(node)
	case op == "!=":
		return unary(token.NOT, s.equality(node))
	case op == "in":
		return s.membership(node)
	case op == "is":
		return s.modeTest(s.typed(node.Args[0], Operand), node.Args[1])
	case op == "..":
		s.errorf(node.At, "a range can only follow `in` or `reach`")
		return bad
	}
	return s.arithmetic(node)
}

func (s *scope) choice(node *syntax.Node) *Expr {
	condition := s.typed(node.Args[0], Bool)
	if condition.Op == Literal && condition.Kind == Bool {
		return s.expr(node.Args[2-condition.Value])
	}
	a, b := s.expr(node.Args[1]), s.expr(node.Args[2])
	if b.Kind == Operand {
		a = s.convert(a, Operand, node.Args[1].At)
	}
	if a.Kind == Void || a.Kind == Text || a.Kind == List {
		s.errorf(node.At, "a choice cannot be between values of kind %s", a.Kind)
		return bad
	}
	return choice(condition, a, s.convert(b, a.Kind, node.Args[2].At))
}

func (s *scope) arithmetic(node *syntax.Node) *Expr {
	op, a, kind := operatorSpelled(node.Op), s.expr(node.Args[0]), Int
	if a.Kind == Flags && op == token.OR {
		kind = Flags
	}
	a, b := s.convert(a, kind, node.Args[0].At), s.typed(node.Args[1], kind)
	switch op {
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		kind = Bool
	case token.QUO:
		return folded(builtinCall(builtin.Quotient, a, b))
	case token.REM:
		return folded(builtinCall(builtin.Remainder, a, b))
	}
	return binary(op, kind, a, b)
}

func (s *scope) equality(node *syntax.Node) *Expr {
	for i, side := range node.Args {
		if same := s.sameName(side, node.Args[1-i]); same != nil {
			return same
		}
	}
	a, b := s.expr(node.Args[0]), s.expr(node.Args[1])
	switch {
	case a.Kind == invalid || b.Kind == invalid:
		return bad
	case a.Kind != b.Kind && !(a.Kind == Operand && b.Kind == Int || a.Kind == Int && b.Kind == Operand),
		a.Kind == Void, a.Kind == List:
		s.errorf(node.At, "values of kind %s and %s cannot be compared", a.Kind, b.Kind)
		return bad
	}
	return s.equal(a, b, node.At)
}

// equal puts its operands in one order, so that a == b and b == a are one atom.
func (s *scope) equal(a, b *Expr, at int) *Expr {
	if a.Kind == Int && (b.Kind == Operand || a.Op == Literal) {
		a, b = b, a
	}
	switch {
	case a.Kind == Text:
		return boolLiteral(a.Text == b.Text)
	case a.Kind != Operand:
		return binary(token.EQL, Bool, a, b)
	case b.Kind == Int:
		return builtinCall(builtin.Equals, a, b)
	}
	if s.routine.effects&(emits|allocates) == 0 && a.String() > b.String() {
		a, b = b, a
	}
	return s.apply(builtin.Same, "==", at, a, b)
}

func (s *scope) membership(node *syntax.Node) *Expr {
	x, set := s.expr(node.Args[0]), node.Args[1]
	if set.Op != ".." {
		return s.apply(builtin.InClass, "in", node.At, s.convert(x, Operand, node.Args[0].At), s.typed(set, Class))
	}
	low, high := s.typed(set.Args[0], Int), s.typed(set.Args[1], Int)
	if x.Op == Literal && x.Kind == Int {
		return binary(token.LAND, Bool, binary(token.LEQ, Bool, low, x), binary(token.LEQ, Bool, x, high))
	}
	return builtinCall(builtin.Within, s.convert(x, Operand, node.Args[0].At), low, high)
}

// modeTest checks `x is a | b`.
func (s *scope) modeTest(x *Expr, modes *syntax.Node) *Expr {
	if modes.Op == "|" && len(modes.Args) == 2 {
		return binary(token.LOR, Bool, s.modeTest(x, modes.Args[0]), s.modeTest(x, modes.Args[1]))
	}
	if modes.Plain() == nil {
		s.errorf(modes.At, "expected the name of a mode")
		return bad
	}
	mode, _ := s.declared(s.loop, modes.Plain(), ModeName)
	return builtinCall(builtin.IsMode, x, literal(ModeName, mode))
}

func (s *scope) use(node *syntax.Node) *Expr {
	w := s.word(s.loop, node.Use.Word)
	if len(node.Args) == 0 {
		if value := s.plain(w); value != nil {
			return value
		}
	}
	if g := s.globals[w.text]; g != nil && w.form == nameForm {
		switch {
		case g.routine != nil:
			return s.call(g.routine, s.arguments(node), node.At)
		case g.value.Kind == ModeName && g.value.Value >= int64(machine.FirstDeclaredMode):
			return s.address(node, w.text, g)
		case g.value.Kind == ModeName:
			s.errorf(node.At, "%s is a mode; to test for it, write `x is %[1]s`", w.text)
			return bad
		}
	}
	if overloads[w.text] != nil && w.form == nameForm {
		return s.builtin(w.text, s.arguments(node), node.At)
	}
	if s.plain(w) != nil {
		s.errorf(node.At, "%s takes no arguments", w)
		return bad
	}
	return s.undefined(w.text, node.At)
}

// plain returns the value of a word that is not a call, or nil.
func (s *scope) plain(w word) *Expr {
	switch {
	case w.form == numberForm:
		return literal(Int, parseNumber(w.text))
	case w.form == stringForm:
		s.doubtBraces(s.loop, w.text, w.at)
		return textLiteral(w.text)
	case w.text == "true" || w.text == "false":
		return boolLiteral(w.text == "true")
	}
	if value, ok := s.lookUp(w.text, w.at); ok {
		return value
	}
	if o := s.options[w.text]; o != nil && o.kind == nameOption {
		// Its value may name a type, a register or a class.
		if _, isType := ir.TypeNamed(o.Value); isType || s.globals[o.Value] != nil && s.globals[o.Value].value != nil {
			w.text = o.Value
		}
	}
	if t, ok := ir.TypeNamed(w.text); ok && s.Machine != nil {
		return literal(Type, s.Machine.Layout.Resolve(t))
	} else if ok && s.isDeclaring && t != ir.Ptr {
		return literal(Type, t)
	}
	switch g := s.globals[w.text]; {
	case g == nil || g.value == nil || g.value.Kind == ModeName:
		return nil
	case g.value.Kind == RegisterName:
		return builtinCall(builtin.Register, g.value)
	default:
		return g.value
	}
}

// An argument is a checked expression and the place to blame for it.
type argument struct {
	*Expr
	at int
}

func (s *scope) arguments(node *syntax.Node) []argument {
	args := make([]argument, len(node.Args))
	for i, arg := range node.Args {
		args[i] = argument{s.expr(arg), arg.At}
	}
	return args
}

// convertAll checks a call's arguments. A type must be one of the machine's, unless anyType.
func (s *scope) convertAll(name string, args []argument, kinds []Kind, anyType bool, at int) ([]*Expr, bool) {
	if len(args) != len(kinds) {
		s.errorf(at, "%s takes %s, not %d", name, plural(len(kinds), "argument"), len(args))
		return nil, false
	}
	converted := make([]*Expr, len(args))
	for i, arg := range args {
		converted[i] = s.convert(arg.Expr, kinds[i], arg.at)
		if t := converted[i]; t.Kind == Type && t.Op == Literal && !anyType && !s.Machine.Has(ir.Type(t.Value)) {
			s.errorf(arg.at, "the machine has no type %s", ir.Type(t.Value))
		}
	}
	return converted, true
}

// builtin checks a call of the first overload that fits the arguments or, to report it, of the nearest.
func (s *scope) builtin(name string, args []argument, at int) *Expr {
	ids := overloads[name]
	i := slices.IndexFunc(ids, func(id builtin.ID) bool {
		return slices.EqualFunc(args, builtins[id].params, func(arg argument, kind Kind) bool { return converts(arg.Expr, kind) })
	})
	if i < 0 {
		i = max(0, slices.IndexFunc(ids, func(id builtin.ID) bool { return len(builtins[id].params) == len(args) }))
	}
	id := ids[i]
	if s.isDeclaring && id != builtin.SizeOf {
		s.errorf(at, "%s cannot use %s", s.place, name)
		return bad
	} else if s.Machine == nil && id != builtin.Fail && !s.isDeclaring {
		s.errorf(at, "%s is about a machine's operands, and this is a bare grammar", name)
		return bad
	}
	converted, ok := s.convertAll(name, args, builtins[id].params, id == builtin.SizeOf, at)
	if !ok {
		return bad
	}
	return folded(s.apply(id, name, at, converted...))
}

// apply calls a built-in function, whose effects must be allowed here. Messages call it what.
func (s *scope) apply(id builtin.ID, what string, at int, args ...*Expr) *Expr {
	s.involve(builtins[id].effects, what, at)
	return builtinCall(id, args...)
}
