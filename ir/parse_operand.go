package ir

import "strings"

// A node is a token of the statement being read, before types are settled.
// Its Type is Void while neither a suffix nor its operands give one.
type node struct {
	Token
	at       int32
	want     Type // what the operator above needs, or Void for any type
	unsigned bool // the operator above is unsigned
	literal  literalKind
}

// A pending is an operator whose operands are being read.
type pending struct {
	node int32
	read int32 // how many operands are complete
}

// push adds a node. It sets the fields in place, which is much quicker than copying a Token in.
func (p *parser) push(op Op, t Type, value int64, at int) *node {
	p.nodes = append(p.nodes, node{})
	n := &p.nodes[len(p.nodes)-1]
	n.Op, n.Type, n.Span, n.Value, n.at = op, t, 1, value, int32(at)
	return n
}

// operand reads one whole operand. It keeps its own stack, so depth costs no recursion.
func (p *parser) operand() {
	for {
		if p.token() {
			p.open = append(p.open, pending{node: int32(len(p.nodes) - 1)})
			continue
		}
		for {
			if len(p.open) == 0 {
				return
			}
			top := &p.open[len(p.open)-1]
			top.read++
			if op := p.nodes[top.node].Op; top.read == 1 && op.IsBinary() || op == Call && p.argumentFollows(*top) {
				break
			}
			p.close(int(top.node))
			p.open = p.open[:len(p.open)-1]
		}
	}
}

// token reads one leaf or operator, and reports whether it is an operator.
func (p *parser) token() bool {
	c := p.peek()
	at := p.at
	switch class := classOf[c]; {
	case class != letterChar && p.atNumber(c):
		value, kind, suffix := p.number()
		p.push(Const, suffix, value, at).literal = kind
	case c == '&' && (classOf[p.byteAt(at+1)] == letterChar || p.byteAt(at+1) == '$'):
		p.at++
		p.address(at)
	case class == letterChar, class == operatorChar:
		w := p.word()
		if w.op >= Load && w.op <= Call {
			p.push(w.op, w.suffix, 0, at).Volatile = w.volatile
			return true
		}
		if class == operatorChar || w.op != Invalid {
			p.notAnOperand(w, at)
		}
		p.variable(w, at, false)
	case c == '\\', c == '$':
		p.at++
		p.variable(p.name("a name"), at, c == '$')
	case c == '"':
		p.fail(at, `a string can only be initial data: declare var s: byte[] = "..." and use &s`)
	default:
		p.expected("an operand")
	}
	return false
}

func (p *parser) notAnOperand(w *word, at int) {
	if w.op != Invalid {
		p.fail(at, "expected an operand, but %s begins a statement", w.op)
	}
	name, suffix, typed := strings.Cut(w.text, ".")
	if typed && writtenOps[name] != Invalid {
		p.typeNamed(at+len(name)+1, strings.TrimSuffix(suffix, ".volatile"))
	}
	for n := len(name) - 1; n > 0 && n < 16; n-- {
		if op := writtenOps[name[:n]]; op != Invalid && isName(w.text[n:]) {
			p.fail(at, "unknown operator %q; did you mean %s %s?", w.text, op, w.text[n:])
		}
	}
	p.fail(at, "unknown operator %q%s", w.text, suggestOperator(w.text))
}

// variable adds the value of a scalar, or the address of the function that a call names.
func (p *parser) variable(name *word, at int, global bool) {
	op, id := Local, int64(name.local)
	var storage *Storage
	if name.localScope == p.scope && !global {
		storage = &p.locals[name.local].Storage
	} else {
		op, id = Global, int64(p.symbol(name, at))
		data := p.module.Symbols[id].Data
		if data == nil {
			if !p.atCallee() {
				p.fail(at, "%s is a function; write call %[1]s(...) to call it, or &%[1]s for its address", name.text)
			}
			p.push(GlobalAddr, Ptr, id, at)
			return
		}
		storage = &data.Storage
	}
	if storage.Array {
		p.fail(at, "%s is an array; write &%[1]s for its address", name.text)
	}
	p.push(op, storage.Type, id, at).Volatile = storage.Volatile
}

func (p *parser) atCallee() bool {
	return len(p.open) > 0 && p.open[len(p.open)-1].read == 0 && p.nodes[len(p.nodes)-1].Op == Call
}

func (p *parser) address(at int) {
	global := p.accept('$')
	name := p.name("a name")
	op, id := LocalAddr, int64(name.local)
	if global || name.localScope != p.scope {
		op, id = GlobalAddr, int64(p.symbol(name, at+1))
	}
	p.push(op, Ptr, Token{Value: id}.WithOffset(p.offset()).Value, at)
}

// argumentFollows reads the punctuation after a call's callee or argument.
func (p *parser) argumentFollows(call pending) bool {
	arguments := int(call.read) - 1
	more := false
	if arguments == 0 {
		p.expect('(')
		p.skipLines()
		more = p.peek() != ')'
	} else {
		more = p.comma()
	}
	n := &p.nodes[call.node]
	if _, marked := n.Variadic(); more && !marked && p.peek() == '.' && p.acceptText("...") {
		n.Value = callValue(0, arguments, true)
		more = p.comma()
	}
	if !more {
		if !p.accept(')') {
			p.expected(`"," or ")"`)
		}
		n.Value |= int64(arguments)
	}
	return more
}
