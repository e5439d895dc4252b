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

func (p *parser) push(t Token, at int) {
	t.Span = 1
	p.nodes = append(p.nodes, node{Token: t, at: int32(at)})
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
		p.nodes = append(p.nodes, node{Token: Token{Op: Const, Type: suffix, Span: 1, Value: value}, at: int32(at), literal: kind})
	case c == '&' && (classOf[p.byteAt(at+1)] == letterChar || p.byteAt(at+1) == '$'):
		p.at++
		p.address(at)
	case class == letterChar, class == operatorChar:
		w := p.word()
		if w.op >= Load && w.op <= Call {
			p.push(Token{Op: w.op, Type: w.suffix, Volatile: w.volatile}, at)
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
	var t Token
	var storage *Storage
	if name.localScope == p.scope && !global {
		t, storage = Token{Op: Local, Value: int64(name.local)}, &p.locals[name.local].Storage
	} else {
		t = Token{Op: Global, Value: int64(p.symbol(name, at))}
		data := p.module.Symbols[t.Value].Data
		if data == nil {
			if !p.atCallee() {
				p.fail(at, "%s is a function; write call %[1]s(...) to call it, or &%[1]s for its address", name.text)
			}
			p.push(Token{Op: GlobalAddr, Type: Ptr, Value: t.Value}, at)
			return
		}
		storage = &data.Storage
	}
	if storage.Array {
		p.fail(at, "%s is an array; write &%[1]s for its address", name.text)
	}
	t.Type, t.Volatile = storage.Type, storage.Volatile
	p.push(t, at)
}

func (p *parser) atCallee() bool {
	return len(p.open) > 0 && p.open[len(p.open)-1].read == 0 && p.nodes[len(p.nodes)-1].Op == Call
}

func (p *parser) address(at int) {
	global := p.accept('$')
	name := p.name("a name")
	t := Token{Op: LocalAddr, Type: Ptr, Value: int64(name.local)}
	if global || name.localScope != p.scope {
		t.Op, t.Value = GlobalAddr, int64(p.symbol(name, at+1))
	}
	p.push(t.WithOffset(p.offset()), at)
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
