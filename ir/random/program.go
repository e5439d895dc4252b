package random

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A program is the state of the generator outside any one function.
type program struct {
	Options
	dice
	builder *ir.Builder
	prefix  string

	integers, floats []ir.Type
	favoured         []ir.Type // the integer types, some more than once
	support
	globals   scope
	sums      [ir.NumTypes]ir.SymbolID // globals that results are added to
	checked   []checkedData
	functions []*callee
	hasFar    bool // some branch already spans a long body
}

// checkedData is a global whose bytes go into the last checksum.
type checkedData struct {
	symbol ir.SymbolID
	bytes  int
}

// A scope is what an expression may use. Every variable always keeps to its invariant,
// so an expression is defined wherever it stands and whatever its calls change.
type scope struct {
	variables []variable // any integer; a float is a multiple of 1/4 below 256
	smalls    []variable // never assigned; from 1 to 7, so each is an index, a count and a divisor
	arrays    []array
	pointers  []pointer
}

// A reference makes an expression for a variable in the function being built.
type reference func(*function) ir.Expr

type variable struct {
	typ ir.Type
	get reference
}

// An array has arrayLength elements with values.
type array struct {
	element ir.Type
	base    reference
	global  bool
}

const (
	arrayLength = 16
	reach       = 3 // how many elements on each side of a roomy pointer's may be used
)

// A pointer is a place that always holds the address of an element.
type pointer struct {
	pointee
	get         reference
	holdsGlobal bool // its value never points into a frame
	needsGlobal bool // it may outlive this frame
}

type pointee struct {
	element ir.Type
	roomy   bool // within an array, and at least reach from its ends
}

func (p *program) size(t ir.Type) int { return p.Layout.Size(t) }
func (p *program) bits(t ir.Type) int { return 8 * p.size(t) }

func (p *program) chooseTypes() {
	for t := ir.Byte; t <= ir.Ptr; t++ {
		switch {
		case !p.Layout.Has(t):
		case t.IsInteger():
			p.integers = append(p.integers, t)
		case p.Floats:
			p.floats = append(p.floats, t)
		}
	}
	// Dwelling on one type makes its variables meet each other more often.
	p.favoured = append(slices.Repeat([]ir.Type{pick(p.dice, p.integers...)}, p.IntN(8)), p.integers...)
}

func (p *program) integerType() ir.Type { return pick(p.dice, p.favoured...) }

func (p *program) anyType() ir.Type {
	if len(p.floats) > 0 && p.oneIn(4) {
		return pick(p.dice, p.floats...)
	}
	return p.integerType()
}

// startValue returns a value for an integer variable. Boundaries alone would soon leave only zeros.
func (p *program) startValue(t ir.Type) int64 {
	if p.oneIn(3) {
		return p.boundary(p.bits(t))
	}
	return p.Layout.Resolve(t).Wrap(int64(p.Uint64()))
}

func (p *program) startDatum(t ir.Type) ir.Datum {
	if t.IsFloat() {
		return ir.FloatDatum(t, p.floatValue())
	}
	return ir.IntDatum(t, p.startValue(t))
}

func (p *program) name(hint string) string { return p.builder.UniqueName(p.prefix + hint) }

func (p *program) data(hint string, storage ir.Storage, init ...ir.Datum) ir.SymbolID {
	return p.builder.Data(p.name(hint), pick(p.dice, ir.Private, ir.Exported), storage, init...)
}

func global(id ir.SymbolID) reference { return func(f *function) ir.Expr { return f.Global(id) } }
func fixed(e ir.Expr) reference       { return func(*function) ir.Expr { return e } }

func (p *program) addGlobals() {
	for _, t := range slices.Concat(p.integers, p.floats) {
		p.addScalar(t)
		p.addArray(t)
	}
	for range p.between(2, 4) {
		p.addScalar(p.anyType())
	}
	for _, t := range p.integers {
		p.sums[t] = p.data("sum", ir.Scalar(t))
		p.checked = append(p.checked, checkedData{p.sums[t], p.size(t)})
		small := p.data("small", ir.Scalar(t), ir.IntDatum(t, int64(p.between(1, 7))))
		p.globals.smalls = append(p.globals.smalls, variable{t, global(small)})
	}
}

func (p *program) addScalar(t ir.Type) {
	id := p.data("g", ir.Storage{Type: t, Count: 1, Volatile: p.oneIn(12)}, p.startDatum(t))
	p.globals.variables = append(p.globals.variables, variable{t, global(id)})
	if t.IsInteger() {
		p.checked = append(p.checked, checkedData{id, p.size(t)})
	}
	if p.oneIn(3) {
		p.addPointer(pointee{t, false}, func() ir.Datum { return ir.AddressDatum(id, 0) })
	}
}

func (p *program) addArray(t ir.Type) {
	init := make([]ir.Datum, arrayLength-p.IntN(3))
	for i := range init {
		init[i] = p.startDatum(t)
	}
	id := p.data("array", ir.ArrayOf(t, arrayLength), init...)
	p.globals.arrays = append(p.globals.arrays, array{t, global(id), true})
	if t.IsInteger() {
		p.checked = append(p.checked, checkedData{id, arrayLength * p.size(t)})
	}
	p.addPointer(pointee{t, true}, func() ir.Datum {
		return ir.AddressDatum(id, int32(p.size(t)*p.between(reach, arrayLength-1-reach)))
	})
}

// addPointer adds a pointer, and at times a pointer to it or a table of others like it.
func (p *program) addPointer(to pointee, target func() ir.Datum) {
	add := func(get reference) { p.globals.pointers = append(p.globals.pointers, pointer{to, get, true, true}) }
	id := p.data("pointer", ir.Scalar(ir.Ptr), target())
	add(global(id))
	switch p.IntN(4) {
	case 0:
		handle := p.data("handle", ir.Scalar(ir.Ptr), ir.AddressDatum(id, 0))
		add(func(f *function) ir.Expr { return f.Load(ir.Ptr, f.Global(handle)) })
	case 1:
		table := p.data("pointers", ir.ArrayOf(ir.Ptr, 2), target(), target())
		add(func(f *function) ir.Expr { return f.tableEntry(table) })
	}
}

// addEntry adds the function that calls each random one and prints the checksums.
func (p *program) addEntry(name string) ir.SymbolID {
	f := p.newFunction(p.builder.Func(name, ir.Exported, ir.Signature{Result: ir.Byte}))
	f.budget = 0
	for _, c := range p.functions {
		if call := f.call(c, 0); c.Result == ir.Void {
			f.Do(call)
		} else {
			f.observeByCall(call)
		}
		f.Do(f.Call(p.print, f.Int(ir.Byte, ' ')))
	}
	for _, v := range p.globals.variables {
		if v.typ.IsFloat() {
			f.observeByCall(v.get(f))
		}
	}
	for _, c := range p.checked {
		address := f.Global(c.symbol)
		if address.Token().Op == ir.Global {
			address = f.Addr(address)
		}
		f.Do(f.Call(p.hash, address, f.Int(ir.Word, int64(c.bytes))))
	}
	f.Do(f.Call(p.print, f.Int(ir.Byte, '\n')))
	f.Return(f.Int(ir.Byte, 0))
	return f.Symbol()
}
