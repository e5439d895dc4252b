package ir

// A mention is a name and where it stands.
type mention struct {
	name *word
	at   int
}

// variables reads "a, b: type[count]". The Count of "[]" is 0.
// The names are good until the next call.
func (p *parser) variables(volatile bool) ([]mention, Storage) {
	p.mentions = p.mentions[:0]
	for more := true; more; more = p.comma() {
		at := p.next()
		p.mentions = append(p.mentions, mention{p.name("a name"), at})
	}
	p.expect(':')
	storage := Storage{Type: p.typeName(), Count: 1, Volatile: volatile}
	if p.accept('[') {
		storage.Array, storage.Count = true, 0
		if p.peek() != ']' {
			storage.Count = p.count("an array's length", 1, maxCount(storage.Type))
		}
		p.expect(']')
	}
	if len(p.mentions) > 1 && p.peek() == '=' {
		p.fail(p.at, "a variable with an initial value is declared by itself")
	}
	return p.mentions, storage
}

func (p *parser) globals(head Symbol, readOnly, volatile bool) {
	names, storage := p.variables(volatile)
	for _, n := range names {
		data := &Data{Storage: storage, ReadOnly: readOnly}
		if p.accept('=') {
			p.initialData(data)
		}
		symbol := Symbol{Name: n.name.text, Linkage: head.Linkage, Section: head.Section, Data: data}
		if fault := dataFault(&symbol); fault != "" {
			p.fail(n.at, "%s", fault)
		}
		p.declare(n.name, n.at, symbol)
	}
}

func (p *parser) initialData(data *Data) {
	p.skipLines()
	p.data = p.data[:0]
	for more := true; more; more = p.comma() {
		p.data = append(p.data, p.datum(data))
	}
	data.Init = exactCopy(p.data)
	if data.Count == 0 {
		for _, pointer := range pointerTypes {
			layout := Layout{Pointer: pointer}
			size := int64(layout.Size(data.Type))
			data.Count = max(data.Count, (layout.initSize(data)+size-1)/size)
		}
	}
}

func (p *parser) datum(data *Data) Datum {
	c := p.peek()
	at := p.at
	switch {
	case c == '"':
		return Datum{Kind: Text, Bytes: string(p.unquote(nil))}
	case p.accept('&'):
		p.references = append(p.references, reference{data, len(p.data), p.name("a name"), at + 1})
		return Datum{Kind: Address, Value: int64(p.offset())}
	case p.acceptText("zeros"):
		return Datum{Kind: Zeros, Value: p.count("the number of bytes", 0, maxBytes)}
	case !p.atNumber(c):
		p.expected(`a number, a string, an address or "zeros"`)
	}
	value, kind, t := p.number()
	if t == Void {
		t = data.Type
	}
	return Datum{Kind: Number, Type: t, Value: p.constant(at, value, kind, t)}
}
