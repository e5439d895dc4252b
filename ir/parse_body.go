package ir

import "slices"

// bodyState is the function being read. Its slices are reused from one function to the next.
type bodyState struct {
	function   *Function
	scope      int32 // counts functions; see word
	locals     []Variable
	frameBytes int64
	labels     []labelUse
	body       []Token
	origins    []Origin

	mentions []mention
	nodes    []node    // the current statement
	open     []pending // its operators that lack operands
}

type labelUse struct {
	mention // the first
	defined bool
}

// largeBody is the length of text from which a body is measured first and
// read into place, rather than read into a growing buffer and copied.
const largeBody = 1 << 18

func (p *parser) beginScope() {
	p.scope++
	p.locals, p.labels, p.frameBytes = p.locals[:0], p.labels[:0], 0
}

func (p *parser) define(d *definition) {
	f := d.function
	p.beginScope()
	p.function, p.body, p.origins = f, p.body[:0], p.origins[:0]
	for _, parameter := range f.Locals {
		p.declareLocals([]mention{{name: p.words.named(parameter.Name)}}, parameter.Storage)
	}
	large := p.reserve(d.extents)
	for _, e := range d.extents {
		p.at = e.start
		for p.skipSeparators(); p.at < e.end; p.skipSeparators() {
			p.statement(d == p.main)
		}
	}
	if d == p.main {
		p.body = append(p.body, Token{Op: Return, Type: Byte, Span: 2}, Token{Op: Const, Type: Byte, Span: 1})
	}
	d.locals, f.Labels = exactCopy(p.locals), p.labelNames()
	if large {
		f.Body, f.Origins, p.body, p.origins = p.body, p.origins, nil, nil
	} else {
		f.Body, f.Origins = exactCopy(p.body), exactCopy(p.origins)
	}
	d.isRead = true
}

// reserve makes room for a large body, and reports whether it is one.
func (p *parser) reserve(extents []extent) bool {
	if extents[len(extents)-1].end-extents[0].start < largeBody {
		return false
	}
	words, statements := 2, len(extents)
	for _, e := range extents {
		previous := byte(' ')
		for _, c := range p.text[e.start:e.end] {
			if c > ' ' && (previous <= ' ' || previous == '(') {
				words++
			} else if c == '\n' && previous != '\n' || c == ';' {
				statements++
			}
			previous = c
		}
	}
	const conversionShare = 8
	p.body, p.origins = make([]Token, 0, words+words/conversionShare), make([]Origin, 0, statements)
	return true
}

func (p *parser) statement(topLevel bool) {
	at, c := p.at, p.text[p.at]
	if classOf[c]&(letterChar|operatorChar) == 0 && c != ':' {
		p.expected("a statement")
	}
	w := p.word()
	p.nodes = p.nodes[:0]
	switch {
	case classOf[c] == letterChar && p.atLabelColon():
		p.at++
		p.defineLabel(w, at)
		return
	case w.declares && topLevel && w.text != "labels":
		p.fail(at, "a declaration cannot have a label")
	case w.declares:
		p.localDeclaration(w, at)
	case w.op == Call:
		p.at = at
		p.operand()
	case w.op > Call:
		p.push(w.op, w.suffix, 0, at)
		p.statementOperands(w.op, at)
		p.close(0)
	default:
		p.notAStatement(w, at)
	}
	p.endStatement()
	if len(p.nodes) > 0 {
		p.originate(at)
		p.emit()
	}
}

func (p *parser) notAStatement(w *word, at int) {
	if w.op != Invalid {
		p.fail(at, "%s gives a value, and is not a statement; assign it with :=", w.text)
	}
	if next := p.peek(); slices.Contains(qualifiers, w.text) && (next == '"' || classOf[next] == letterChar) {
		p.fail(at, "%q stands only before a declaration outside functions, with no label", w.text)
	}
	if w.text == "=" || isName(w.text) && (p.peek() == '=' || p.acceptText(":=")) {
		p.fail(at, "an assignment is written with its operator first: := place value")
	}
	p.fail(at, "unknown statement %q%s", w.text, suggestOperator(w.text))
}

func (p *parser) originate(at int) {
	p.origins = append(p.origins, Origin{Token: int32(len(p.body)), Pos: p.file.At(at)})
}

func (p *parser) statementOperands(op Op, at int) {
	switch op {
	case Assign, VaArg:
		p.operand()
		p.operand()
	case Goto:
		p.labelRef()
	case Switch:
		p.operand()
		p.labelRef()
		p.table()
	case Return:
		result := p.function.Result
		if result != Void {
			p.operand()
		} else if !p.atStatementEnd() {
			p.fail(p.at, "this function returns no value")
		}
	case VaStart:
		if !p.function.Variadic {
			p.fail(at, "%s", notVariadic)
		}
		p.operand()
	default:
		p.operand()
		p.operand()
		p.labelRef()
	}
}

func (p *parser) table() {
	p.expect('(')
	p.skipLines()
	for more := true; more; more = p.comma() {
		p.labelRef()
		p.nodes[0].Value++
	}
	p.expect(')')
}

func (p *parser) localDeclaration(keyword *word, at int) {
	volatile := keyword.text == "volatile"
	switch {
	case keyword.text == "labels":
		for more := true; more; more = p.comma() {
			at := p.next()
			p.label(p.name("a label"), at)
		}
		return
	case volatile && !p.acceptText("var"):
		p.expected(`"var"`)
	case !volatile && keyword.text != "var":
		p.fail(at, "%q cannot stand inside a function", keyword.text)
	}
	names, storage := p.variables(volatile)
	first := names[0]
	if storage.Count == 0 {
		p.fail(first.at, "the local array %s needs a length", first.name.text)
	}
	p.declareLocals(names, storage)
	if p.accept('=') {
		if storage.Array {
			p.fail(first.at, "a local array has no initial value")
		}
		p.push(Assign, Void, 0, at)
		p.variable(first.name, first.at, false)
		p.operand()
		p.close(0)
	}
}

func (p *parser) declareLocals(names []mention, storage Storage) {
	for _, n := range names {
		if n.name.localScope == p.scope {
			p.fail(n.at, "%s is already declared in this function", n.name.text)
		}
		if p.frameBytes += storage.largestSize(); p.frameBytes > maxBytes {
			p.fail(n.at, "%s", frameTooLarge)
		}
		n.name.local, n.name.localScope = LocalID(len(p.locals)), p.scope
		p.locals = append(p.locals, Variable{n.name.text, storage})
	}
}

// label numbers labels in order of first mention.
func (p *parser) label(name *word, at int) LabelID {
	if name.labelScope != p.scope {
		name.label, name.labelScope = LabelID(len(p.labels)), p.scope
		p.labels = append(p.labels, labelUse{mention: mention{name, at}})
	}
	return name.label
}

func (p *parser) labelRef() {
	at := p.next()
	p.push(LabelRef, Void, int64(p.label(p.name("a label"), at)), at)
}

func (p *parser) defineLabel(name *word, at int) {
	id := p.label(name, at)
	if p.labels[id].defined {
		p.fail(at, "the label %s is already defined", name.text)
	}
	p.labels[id].defined = true
	p.originate(at)
	p.body = append(p.body, Token{Op: Label, Span: 1, Value: int64(id)})
}

func (p *parser) labelNames() []string {
	if len(p.labels) == 0 {
		return nil
	}
	names := make([]string, 0, len(p.labels))
	var missing mention
	for _, l := range p.labels {
		if l.defined {
			names = append(names, l.name.text)
		} else if missing.name == nil {
			missing = l.mention
		}
	}
	if missing.name != nil {
		p.fail(missing.at, "the label %s is not defined%s", missing.name.text, suggest(missing.name.text, names))
	}
	return names
}
