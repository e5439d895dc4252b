package ir

import (
	"slices"

	"github.com/affix/affix/ir/source"
)

// Parse reads a module from IR text. The result is valid, and has explicit types and conversions.
// The error, a *[source.Error], is the first fault found.
func Parse(file *source.File) (m *Module, err error) {
	defer func() {
		if r := recover(); r != nil {
			fault, ok := r.(*source.Error)
			if !ok {
				panic(r)
			}
			m, err = nil, fault
		}
	}()
	p := &parser{scanner: scanner{file: file, text: file.Text}, module: &Module{}}
	p.declarations()
	for _, r := range p.references {
		r.data.Init[r.index].Symbol = p.symbol(r.name, r.at)
	}
	p.defineAll()
	return p.module, nil
}

// A parser makes two passes, so that a name can be used before its declaration:
// the first reads declarations and skips statements, the second reads the statements.
type parser struct {
	scanner
	module      *Module
	references  []reference
	data        []Datum // of the variable being read
	definitions []*definition
	main        *definition // of the statements at top level
	declared    *wordTable  // if set, this parser only reads bodies, and looks global names up here
	bodyState
}

// A reference is an address in initial data.
type reference struct {
	data  *Data
	index int
	name  *word
	at    int
}

// A definition is a function and the stretches of text that hold its statements.
type definition struct {
	function *Function
	extents  []extent
	isRead   bool
	locals   []Variable // kept aside while other bodies are reading the parameters
}

type extent struct{ start, end int }

func (p *parser) declarations() {
	continues := false
	for p.skipSeparators(); !p.done(); p.skipSeparators() {
		start := p.at
		if p.atDeclaration() {
			p.declaration()
			p.endStatement()
			continues = false
			continue
		}
		if p.peek() == '}' {
			p.fail(start, `this "}" closes nothing`)
		}
		p.skipStatement()
		if p.main == nil {
			p.implicitMain()
		}
		if !continues {
			p.main.extents = append(p.main.extents, extent{start: start})
		}
		p.main.extents[len(p.main.extents)-1].end, continues = p.at, true
	}
	if p.main != nil {
		if w := p.words.named("main"); w.symbol != noSymbol {
			p.fail(p.main.extents[0].start, "a statement outside a function belongs to main, which is also declared at %s",
				p.module.Symbols[w.symbol].Pos)
		}
		p.declare(p.words.named("main"), p.main.extents[0].start, Symbol{Func: p.main.function})
	}
}

func (p *parser) implicitMain() {
	p.main = &definition{function: &Function{Result: Byte}}
	p.definitions = append(p.definitions, p.main)
}

// qualifiers begin a declaration at top level, and are ordinary names everywhere else.
var qualifiers = []string{"section", "readonly", "interrupt"}

func (p *parser) atDeclaration() bool {
	if classOf[p.peek()] != letterChar {
		return false
	}
	start := p.at
	w := p.word()
	declares := (w.declares && w.text != "labels" || slices.Contains(qualifiers, w.text)) && !p.atLabelColon()
	if !declares && w.meaning == (meaning{}) && !p.atLabelColon() {
		p.notAStatement(w, start)
	}
	p.at = start
	return declares
}

func (p *parser) atLabelColon() bool { return p.byteAt(p.at) == ':' && p.byteAt(p.at+1) != '=' }

func (p *parser) skipStatement() {
	for p.skipTo(&statementStops); p.accept(',') || p.accept('('); p.skipTo(&statementStops) {
		p.skipLines()
	}
}

func (p *parser) declaration() {
	var head Symbol
	if p.acceptText("private") {
		head.Linkage = Private
	} else if p.acceptText("extern") {
		head.Linkage = External
	}
	if p.acceptText("section") {
		head.Section = p.sectionName()
	}
	readOnly := p.acceptText("readonly")
	volatile := p.acceptText("volatile")
	switch {
	case p.acceptText("var"):
		p.globals(head, readOnly, volatile)
	case readOnly, volatile:
		p.expected(`"var"`)
	case p.acceptText("func"):
		p.functionHead(head, &Function{})
	case !p.acceptText("interrupt"):
		p.expected(`"var" or "func"`)
	case p.acceptText("func"):
		p.functionHead(head, &Function{Interrupt: true})
	default:
		p.expected(`"func"`)
	}
}

func (p *parser) sectionName() string {
	if p.peek() != '"' {
		p.expected("the section's name in quotes")
	}
	at := p.at
	name := string(p.unquote(nil))
	if fault := sectionFault(name); fault != "" {
		p.fail(at, "%s", fault)
	}
	return name
}

func (p *parser) declare(name *word, at int, symbol Symbol) {
	if name.symbol != noSymbol {
		p.fail(at, "%s is already declared at %s", name.text, p.module.Symbols[name.symbol].Pos)
	}
	name.symbol = SymbolID(len(p.module.Symbols))
	symbol.Name, symbol.Pos = name.text, p.file.At(at)
	if n := len(p.module.Symbols); n == cap(p.module.Symbols) {
		p.module.Symbols = slices.Grow(p.module.Symbols, n) // append would grow a long list too slowly
	}
	p.module.Symbols = append(p.module.Symbols, symbol)
}

// symbol finds a global name, and declares the run-time's two functions on their first use.
func (p *parser) symbol(name *word, at int) SymbolID {
	if name.symbol == noSymbol && p.declared != nil {
		if name.symbol = p.declared.symbolNamed(name.text); name.symbol == noSymbol {
			p.fail(at, "%s is not declared yet", name.text)
		}
	}
	if name.symbol != noSymbol {
		return name.symbol
	}
	known := []string{"putchar", "exit"}
	if slices.Contains(known, name.text) {
		parameter := Variable{Name: "code", Storage: Scalar(Byte)}
		p.declare(name, at, Symbol{Linkage: External, Func: &Function{Params: 1, Locals: []Variable{parameter}}})
		return name.symbol
	}
	for _, symbol := range p.module.Symbols {
		known = append(known, symbol.Name)
	}
	for _, local := range p.locals {
		known = append(known, local.Name)
	}
	hint := suggest(name.text, known)
	if hint == "" {
		hint = suggestOperator(name.text)
	}
	p.fail(at, "%s is not declared%s", name.text, hint)
	return noSymbol
}

// functionHead reads a signature and skips the body.
func (p *parser) functionHead(head Symbol, f *Function) {
	at := p.next()
	name := p.name("the function's name")
	head.Func = f
	p.declare(name, at, head)
	p.parameters(f)
	if p.accept(':') {
		f.Result = p.typeName()
	}
	if fault := handlerFault(name.text, f); fault != "" {
		p.fail(at, "%s", fault)
	}
	if head.Linkage == External {
		if p.peek() == '{' {
			p.fail(p.at, "an extern function has no body")
		}
		return
	}
	p.skipLines()
	p.expect('{')
	start := p.at
	if p.skipBody(); !p.accept('}') {
		p.fail(start-1, `this "{" is not closed before the next one or the end of the file`)
	}
	p.definitions = append(p.definitions, &definition{function: f, extents: []extent{{start, p.at - 1}}})
}

func (p *parser) parameters(f *Function) {
	p.beginScope()
	p.expect('(')
	p.skipLines()
	for more := p.peek() != ')'; more; more = p.comma() {
		if f.Variadic = p.acceptText("..."); f.Variadic {
			break
		}
		names, storage := p.variables(p.volatileParameter())
		if storage.Array {
			p.fail(names[0].at, "a parameter cannot be an array; pass a ptr")
		}
		p.declareLocals(names, storage)
	}
	p.skipLines()
	p.expect(')')
	f.Params, f.Locals = len(p.locals), exactCopy(p.locals)
	p.locals = p.locals[:0]
}

// volatileParameter reads "volatile", unless that is the parameter's name.
func (p *parser) volatileParameter() bool {
	start := p.at
	if p.acceptText("volatile") && classOf[p.peek()] == letterChar {
		return true
	}
	p.at = start
	return false
}

func suggest(name string, known []string) string {
	return source.DidYouMean(name, slices.Values(known))
}

// suggestOperator finds the operator or keyword, with its suffix, that text is a slip for.
func suggestOperator(text string) string {
	known := slices.Concat(declarationWords, qualifiers)
	for name := range writtenOps {
		known = append(known, name)
		for _, t := range typeNames[Byte:] {
			known = append(known, name+"."+t)
		}
	}
	isWord := isName(text)
	return suggest(text, slices.DeleteFunc(known, func(k string) bool { return isName(k) != isWord }))
}

// exactCopy returns a copy with no spare capacity, or nil if s is empty.
func exactCopy[T any](s []T) []T {
	if len(s) == 0 {
		return nil
	}
	c := make([]T, len(s))
	copy(c, s)
	return c
}
