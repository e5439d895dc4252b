package ir

// The reader settles types in two sweeps over a statement. Types rise from
// operands to operators as each is closed; then needs descend, to give a type to
// constants, loads and conversions that lack one and to insert conversions.

// close completes the operator at nodes[i], whose operands end the slice.
func (p *parser) close(i int) {
	n := &p.nodes[i]
	n.Span = int32(len(p.nodes) - i)
	if n.Op == Call {
		p.closeCall(i)
		return
	}
	switch op := n.Op; {
	case op == Assign, op == VaArg:
		p.closeStore(n, &p.nodes[i+1])
	case op == Return:
		p.require(n, p.function.Result)
	case op == VaStart:
		p.require(n, Ptr)
	case op == Goto:
		p.require(n, Void)
	case n.Type != Void:
	case op == Neg, op == Not, op == Switch, op.IsShift():
		n.Type = p.nodes[i+1].Type
	case op.IsBinary(), op.IsBranch():
		left := &p.nodes[i+1]
		n.Type = wider(left.Type, p.nodes[i+1+int(left.Span)].Type)
	}
}

// wider relies on the order of the types: Void, integers and floats by width, Ptr.
func wider(a, b Type) Type { return max(a, b) }

// require gives n the type t, which a suffix must not contradict.
func (p *parser) require(n *node, t Type) {
	if n.Type != Void && n.Type != t {
		p.fail(int(n.at), "the type of this %s is %s, not %s", n.Op, t, n.Type)
	}
	n.Type = t
}

func (p *parser) closeStore(store, place *node) {
	if fault := placeFault(store.Op, place.Op); fault != "" {
		p.fail(int(place.at), "%s", fault)
	}
	if place.Type != Void {
		p.require(store, place.Type)
	} else if store.Type == Void {
		store.Type = p.nodes[1+place.Span].Type
	}
}

func (p *parser) closeCall(i int) {
	n := &p.nodes[i]
	callee := p.module.callee(p.nodes[i+1].Token)
	if callee == nil {
		return
	}
	f := callee.Func
	if _, marked := n.Variadic(); !marked {
		n.Value = callValue(n.Arguments(), f.Params, f.Variadic)
	}
	if fault := callFault(n.Token, callee); fault != "" {
		p.fail(int(p.nodes[i+1].at), "%s", fault)
	}
	if f.Result == Void && i > 0 {
		p.fail(int(n.at), "%s returns no value", callee.Name)
	}
	p.require(n, f.Result)
}

// emit appends the statement to the body.
func (p *parser) emit() {
	start := len(p.body)
	for i := range p.nodes {
		n := &p.nodes[i]
		if n.Type == Void {
			p.takeFromContext(n, i)
		} else if n.want != n.Type && n.want != Void {
			p.body = append(p.body, p.conversion(n))
		}
		if n.Op == Const {
			n.Value = p.constant(int(n.at), n.Value, n.literal, n.Type)
		} else if n.Span > 1 {
			p.stateNeeds(i)
		}
		p.body = append(p.body, n.Token)
	}
	if len(p.body)-start != len(p.nodes) {
		setSpans(p.body[start:])
	}
}

func (p *parser) takeFromContext(n *node, i int) {
	switch op := n.Op; {
	case n.want != Void:
		n.Type = n.want
	case op == LabelRef, op == Goto, op == Return, op == Call && i == 0:
	case op == Const && n.literal == floatLiteral:
		n.Type = Double
	case op == Const:
		p.fail(int(n.at), "nothing gives this constant a type; write one after it, as in 1.word")
	case op == Assign:
		p.takeFromContext(&p.nodes[1], 1)
	default:
		p.fail(int(n.at), "nothing gives this %s a type; write one after it, as in %[1]s.word", op)
	}
}

// conversion returns the token that makes n's value the type that is wanted.
func (p *parser) conversion(n *node) Token {
	if n.Type.IsFloat() != n.want.IsFloat() {
		p.fail(int(n.at), "expected a %s, found a %s; convert it with %s", n.want, n.Type, conversionOp(n.Type, n.want, false))
	}
	return Token{Op: conversionOp(n.Type, n.want, n.unsigned), Type: n.want, From: n.Type}
}

// stateNeeds tells the operands of nodes[i] what types they should have.
func (p *parser) stateNeeds(i int) {
	n, first := &p.nodes[i], &p.nodes[i+1]
	switch op := n.Op; {
	case op == Load, op == VaStart:
		p.needAddress(first)
	case op == Call:
		p.needAddress(first)
		p.needArguments(i)
	case op == VaArg:
		p.needAddress(&p.nodes[i+2])
	case op.IsConversion():
		if first.Type == Void {
			p.takeFromContext(first, i+1)
		}
		n.From = first.Type
	case op != Goto:
		first.want, first.unsigned = n.Type, op.isUnsigned()
		if op.IsBinary() || op.IsBranch() || op == Assign {
			second := &p.nodes[i+1+int(first.Span)]
			second.want, second.unsigned = n.Type, first.unsigned
			if op.IsShift() {
				second.want = Byte
			}
		}
	}
	if n.From != Void || n.Type.IsFloat() {
		if fault := operatorFault(n.Token); fault != "" {
			p.fail(int(n.at), "%s", fault)
		}
	}
}

func (p *parser) needAddress(n *node) {
	if n.Type != Ptr && n.Type != Void {
		p.fail(int(n.at), "expected a ptr, found a %s", n.Type)
	}
	n.want = Ptr
}

func (p *parser) needArguments(call int) {
	if callee := p.module.callee(p.nodes[call+1].Token); callee != nil {
		at := call + 2
		for _, parameter := range callee.Func.Locals[:callee.Func.Params] {
			p.nodes[at].want = parameter.Type
			at += int(p.nodes[at].Span)
		}
	}
}

// setSpans works out the Span of every token of whole statements.
func setSpans(tokens []Token) {
	for i := len(tokens) - 1; i >= 0; i-- {
		end := i + 1
		for range tokens[i].Operands() {
			end += int(tokens[end].Span)
		}
		tokens[i].Span = int32(end - i)
	}
}
