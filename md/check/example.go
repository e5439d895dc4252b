package check

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An example is an input, with the choices that its tokens leave open.
type example struct {
	tokens  []token
	homes   []home // of each token that is a variable
	aliased bool   // variables of one type and home are the same variable
	looped  bool   // the statements repeat, so no use of a variable is its last
	passing bool   // every call has an argument
}

type home uint8

const (
	global home = iota
	local
	volatile
)

// sentence writes a bare grammar's tokens as `affix match` reads them.
func (g *grammar) sentence(tokens []token) string {
	var words []string
	for _, t := range tokens {
		word := g.name(t.terminal)
		if word == numberTerminal {
			word = strconv.FormatInt(t.numbers.example(), 10)
		} else if plain, err := strconv.Unquote(word); err == nil {
			word = plain
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// A programWriter undoes lowering: it writes IR that the code generator turns into the example's tokens.
type programWriter struct {
	example
	machine         *machine.Machine
	at              int
	globals, locals []string // declarations
	names           map[string]string
	before, after   []string // statements that step the pointers of the one in hand
	jumps           bool
}

func program(m *machine.Machine, e example) string {
	p := programWriter{example: e, machine: m, names: map[string]string{}}
	var body []string
	for p.at < len(p.tokens) {
		p.before, p.after = nil, nil
		statement := p.statement()
		body = slices.Concat(body, p.before, []string{statement}, p.after)
	}
	if p.jumps || p.looped {
		body[0] = "L: " + body[0]
	}
	if p.looped {
		body = append(body, "again: goto L")
	}
	return strings.Join(append(p.globals, "func f() { "+strings.Join(slices.Concat(p.locals, body), "; ")+" }"), "; ")
}

// declare returns a variable of a type, which is a new one unless shared.
func (p *programWriter) declare(h home, typ string, shared bool) string {
	key := fmt.Sprint(h, typ)
	if name, ok := p.names[key]; ok && shared {
		return name
	}
	n := len(p.globals) + len(p.locals)
	name := "v" + strconv.Itoa(n)
	if letters := "abcde"; n < len(letters) {
		name = letters[n : n+1]
	}
	p.names[key] = name
	switch declaration := "var " + name + ": " + typ; h {
	case local:
		p.locals = append(p.locals, declaration)
	case volatile:
		p.globals = append(p.globals, "volatile "+declaration)
	default:
		p.globals = append(p.globals, declaration)
	}
	return name
}

func (p *programWriter) statement() string {
	class := p.tokens[p.at].class
	p.at++
	switch class.Op {
	case ir.Call:
		if p.passing {
			return "call " + p.operand(true) + "(" + p.declare(global, "ptr", true) + ")"
		}
		if p.tokens[p.at].class.Op == ir.GlobalAddr {
			p.at++
			return "call f()"
		}
		return "call " + p.operand(true) + "()"
	case ir.Arg:
		return p.argument(class.Type)
	}
	if class.Op.IsPair() {
		return p.wideStatement(class)
	}
	words := []string{class.Op.String()}
	for range class.Operands() {
		words = append(words, p.operand(false))
	}
	return strings.Join(words, " ")
}

// argument writes a call whose last argument is pushed, because those before it use up the registers.
func (p *programWriter) argument(t ir.Type) string {
	var arguments []string
	for _, class := range p.machine.Types[t].Arguments {
		for range p.machine.Classes[class].Registers {
			arguments = append(arguments, p.declare(global, t.String(), true))
		}
	}
	arguments = append(arguments, p.operand(false))
	return "call " + p.declare(global, "ptr", false) + "(" + strings.Join(arguments, ", ") + ")"
}

// operand writes the next operand; asAddress gives it the type ptr, which lowering turns into the pointer's.
func (p *programWriter) operand(asAddress bool) string {
	t, h := p.tokens[p.at], p.homes[p.at]
	p.at++
	op, typ := t.class.Op, t.class.Type.String()
	if asAddress {
		typ = ir.Ptr.String()
	}
	switch op {
	case ir.Const:
		return fmt.Sprintf("%d.%s", t.numbers.example(), typ)
	case ir.Global:
		return p.declare(h, typ, p.aliased)
	case ir.GlobalAddr, ir.LocalAddr:
		address := "&" + p.declare(map[ir.Op]home{ir.LocalAddr: local}[op], "byte[8]", p.aliased)
		if asAddress {
			return address
		}
		return "zext." + typ + " " + address
	case ir.LabelRef:
		p.jumps = true
		return "L"
	case ir.JumpTable:
		return "(L" + strings.Repeat(", L", int(t.numbers.example())) + ")"
	case ir.PostInc, ir.PreDec:
		return "@." + typ + " " + p.steppedPointer(t.class)
	}
	if op.IsShiftOnce() {
		return fmt.Sprintf("%s.%s %s 1", op-ir.ShlOnce+ir.Shl, typ, p.operand(asAddress))
	}
	words := []string{op.String() + "." + typ}
	for i := range t.class.Operands() {
		words = append(words, p.operand(op == ir.Load || asAddress && !op.IsConversion() && !(op.IsShift() && i == 1)))
	}
	return strings.Join(words, " ")
}

func (p *programWriter) steppedPointer(class machine.Terminal) string {
	name := p.declare(local, "ptr", false)
	if class.Op == ir.PostInc {
		p.after = append(p.after, fmt.Sprintf(":= %s + %[1]s %d", name, class.Type.Size()))
	} else {
		p.before = append(p.before, fmt.Sprintf(":= %s - %[1]s %d", name, class.Type.Size()))
	}
	return name
}
