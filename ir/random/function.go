package random

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A function is the state of the generator within one body.
type function struct {
	*program
	*ir.FuncBuilder
	scope             // the globals, then the locals
	locals []variable // the tail of scope.variables

	leaf    bool // makes no calls
	result  ir.Type
	focus   []ir.Expr   // places that operands should often be
	indexes []ir.Expr   // loop counters that are within an array's length
	exits   []ir.Target // of the loops around
	nesting int

	// Work counts the statements run, roughly, so that calls in loops stay within a budget.
	repeats, work, budget int
}

// A callee is a finished function, as its callers see it.
type callee struct {
	ir.Signature
	parameters []parameter // the fixed ones, then the variable ones it reads
	symbol     ir.SymbolID
	twin       ir.SymbolID // a function with the same parameters, or itself
	work       int
}

type parameter struct {
	typ     ir.Type
	pointee *pointee // if it is a pointer
	isDepth bool     // counts recursion down from at most maxRecursion
}

const (
	maxRecursion = 2
	workBudget   = 1500
)

func (p *program) newFunction(b *ir.FuncBuilder) *function {
	g := p.globals
	return &function{program: p, FuncBuilder: b, repeats: 1, budget: workBudget, scope: scope{
		slices.Clone(g.variables), slices.Clone(g.smalls), slices.Clone(g.arrays), slices.Clone(g.pointers),
	}}
}

func (p *program) addFunction() {
	c, twin := p.signature()
	f := p.newFunction(p.builder.Func(p.name("f"), pick(p.dice, ir.Private, ir.Exported), c.Signature))
	c.symbol, c.twin = f.Symbol(), f.Symbol()
	recursive := len(c.parameters) > 0 && c.parameters[0].isDepth
	f.result, f.leaf = c.Result, !recursive && p.oneIn(2+2*len(p.functions))
	if recursive {
		f.repeats = maxRecursion + 1
	}
	f.takeParameters(c)
	f.addLocals()
	statements := p.between((p.Statements+1)/2, p.Statements*3/2)
	f.statements(statements / 2)
	if recursive {
		f.recurse(c)
	}
	f.statements(statements - statements/2)
	for _, v := range f.locals {
		if !p.oneIn(5) {
			f.observeInline(v.get(f))
		}
	}
	if c.Result != ir.Void || p.oneIn(2) {
		f.leave()
	}
	if c.work = f.work; twin != nil {
		c.twin, c.work = twin.symbol, max(c.work, twin.work)
	}
	p.functions = append(p.functions, c)
}

// signature returns a new signature, or the same as an earlier function's.
func (p *program) signature() (c, twin *callee) {
	if len(p.functions) > 0 && p.oneIn(5) {
		twin = pick(p.dice, p.functions...)
		return &callee{Signature: twin.Signature, parameters: twin.parameters}, twin
	}
	c = &callee{}
	if !p.oneIn(6) {
		c.Result = p.anyType()
	}
	if p.oneIn(6) {
		c.parameters = append(c.parameters, parameter{typ: p.integerType(), isDepth: true})
	}
	count, typeOf := p.IntN(4), p.anyType
	if p.oneIn(6) {
		count = p.between(7, 12)
		if len(p.floats) > 0 && p.oneIn(3) {
			typeOf = func() ir.Type { return pick(p.dice, p.floats...) }
		}
	}
	for range count {
		next := parameter{typ: typeOf()}
		if p.oneIn(6) {
			next = parameter{typ: ir.Ptr, pointee: &pointee{next.typ, p.oneIn(2)}}
		}
		c.parameters = append(c.parameters, next)
	}
	named := len(c.parameters)
	if c.Variadic = !p.NoVariadic && named > 0 && p.oneIn(5); c.Variadic {
		named = p.between(1, named)
	}
	for _, parameter := range c.parameters[:named] {
		c.Params = append(c.Params, parameter.typ)
	}
	return c, nil
}

func (f *function) takeParameters(c *callee) {
	var list ir.Expr
	if c.Variadic {
		list = f.Declare("list", ir.ArrayOf(ir.Ptr, ir.VaListPointers))
		f.VaStart(list)
	}
	for i, parameter := range c.parameters {
		var place ir.Expr
		if i < len(c.Params) {
			place = f.Param(i)
		} else {
			place = f.Var("v", parameter.typ)
			f.VaArg(place, list)
		}
		if parameter.pointee != nil {
			f.pointers = append(f.pointers, pointer{pointee: *parameter.pointee, get: fixed(place)})
		} else if !parameter.isDepth {
			f.addLocal(place)
		}
	}
}

func (f *function) addLocal(place ir.Expr) {
	v := variable{place.Type(), fixed(place)}
	f.variables, f.locals = append(f.variables, v), append(f.locals, v)
}

func (f *function) addLocals() {
	count := f.between(1, 4)
	if f.oneIn(6) {
		count = f.between(8, 16)
	}
	for range count {
		t := f.anyType()
		place := f.Declare("x", ir.Storage{Type: t, Count: 1, Volatile: f.oneIn(20)})
		if t.IsInteger() && f.oneIn(2) {
			f.Assign(place, f.Int(t, f.startValue(t)))
		} else {
			f.Assign(place, f.value(t, 0))
		}
		f.addLocal(place)
	}
	if f.oneIn(2) {
		small := f.Var("small", f.integerType())
		f.Assign(small, f.Binary(ir.Or, f.masked(small.Type(), 7, 0), f.Int(small.Type(), 1<<f.IntN(3))))
		f.smalls = append(f.smalls, variable{small.Type(), fixed(small)})
	}
	if !f.leaf && f.oneIn(3) {
		f.addLocalArray()
	}
	for range f.IntN(3) {
		f.addLocalPointer()
	}
}

// addLocalArray at times makes a large array and uses only a part, to push offsets out of their short forms.
func (f *function) addLocalArray() {
	t, spareBytes := f.integerType(), 0
	if f.oneIn(3) {
		spareBytes = f.between(100, 300)
		if f.size(ir.Ptr) > 2 && f.oneIn(2) {
			spareBytes = pick(f.dice, 1900, 4100, 33000) + f.IntN(200)
		}
	}
	spare := spareBytes / f.size(t)
	base := f.Offset(f.Declare("buffer", ir.ArrayOf(t, int64(arrayLength+spare))), int64(spare*f.size(t)*f.IntN(2)))
	f.Do(f.Call(f.fill, base, f.Int(ir.Word, int64(arrayLength*f.size(t)))))
	f.spend(arrayLength * f.size(t))
	f.arrays = append(f.arrays, array{element: t, base: fixed(base)})
}

func (f *function) addLocalPointer() {
	to, place := pointee{f.anyType(), !f.oneIn(3)}, f.Var("q", ir.Ptr)
	f.Assign(place, f.address(to, false, 0))
	f.pointers = append(f.pointers, pointer{pointee: to, get: fixed(place)})
	if f.oneIn(4) {
		handle := f.Var("handle", ir.Ptr)
		f.Assign(handle, f.Addr(place))
		f.pointers = append(f.pointers, pointer{pointee: to, get: fixed(f.Load(ir.Ptr, handle))})
	}
}

func (f *function) leave() {
	if f.result == ir.Void {
		f.ReturnVoid()
	} else {
		f.Return(f.value(f.result, f.depth()))
	}
}

func (f *function) recurse(self *callee) {
	depth, done := f.Param(0), f.NewLabel("bottom")
	f.Branch(ir.Eq, depth, f.Int(depth.Type(), 0), done)
	arguments := f.arguments(self, 1)
	arguments[0] = f.Binary(ir.Sub, depth, f.Int(depth.Type(), 1))
	switch call := f.Call(self.symbol, arguments...); {
	case self.Result == ir.Void:
		f.Do(call)
	case self.Result.IsFloat():
		f.observe(call)
	default:
		f.observe(f.combine(f.place(self.Result, 1), call))
	}
	f.Label(done)
}

func (f *function) spend(work int) { f.work += f.repeats * work }

// affordable returns a function that there is still time to call.
func (f *function) affordable(needsResult bool) (*callee, bool) {
	return pickWhere(f.dice, f.functions, func(c *callee) bool {
		return !f.leaf && f.work+f.repeats*c.work <= f.budget && (c.Result != ir.Void || !needsResult)
	})
}

func (f *function) call(c *callee, depth int) ir.Expr {
	f.spend(c.work)
	if !f.oneIn(4) {
		return f.Call(c.symbol, f.arguments(c, depth)...)
	}
	var address ir.Expr
	switch target := ir.AddressDatum(c.symbol, 0); f.IntN(3) {
	case 0:
		address = f.Global(f.data("function", ir.Scalar(ir.Ptr), target))
	case 1:
		address = f.tableEntry(f.data("functions", ir.ArrayOf(ir.Ptr, 2), target, ir.AddressDatum(c.twin, 0)))
	default:
		address = f.Var("function", ir.Ptr)
		f.Assign(address, f.Global(c.symbol))
	}
	return f.CallIndirect(c.Signature, address, f.arguments(c, depth)...)
}

func (f *function) arguments(c *callee, depth int) []ir.Expr {
	arguments := make([]ir.Expr, len(c.parameters))
	for i, parameter := range c.parameters {
		depth := depth
		if f.IntN(len(arguments)) > 1 {
			depth = 0
		}
		switch {
		case parameter.isDepth:
			arguments[i] = f.Int(parameter.typ, int64(f.between(1, maxRecursion)))
		case parameter.pointee != nil:
			arguments[i] = f.address(*parameter.pointee, false, depth)
		default:
			arguments[i] = f.value(parameter.typ, depth)
		}
	}
	return arguments
}

// observe makes a value count in the output.
func (f *function) observe(e ir.Expr) {
	if f.leaf || f.oneIn(2) {
		f.observeInline(e)
	} else {
		f.observeByCall(e)
	}
}

func (f *function) observeInline(e ir.Expr) {
	e = f.asInteger(e)
	sum := f.Global(f.sums[e.Type()])
	f.Assign(sum, f.Binary(ir.Add, sum, e))
	f.spend(1)
}

func (f *function) observeByCall(e ir.Expr) {
	e = f.asInteger(e)
	f.Do(f.Call(f.note(e.Type()), e))
	f.spend(4 * f.size(e.Type()))
}
