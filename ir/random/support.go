package random

import "github.com/affix/affix/ir"

// support is the code that is the same in every program.
type support struct {
	checksum ir.SymbolID // a word
	hash     ir.SymbolID // hash(p, n) stirs n bytes into the checksum
	fill     ir.SymbolID // fill(p, n) gives n bytes values made from the checksum
	print    ir.SymbolID // print(c) prints the checksum as four letters, then c

	notes   [ir.NumTypes]*ir.FuncBuilder // note(x) stirs a value into the checksum
	setters [ir.NumTypes]*ir.FuncBuilder // set(p, x) stores x at p, and returns the checksum
}

func (p *program) addSupport() {
	p.checksum = p.data("checksum", ir.Scalar(ir.Word), ir.IntDatum(ir.Word, 1))
	p.hash = p.addByteLoop("hash", func(f *ir.FuncBuilder, sum, b ir.Expr) {
		f.Assign(sum, f.Binary(ir.Add, f.Binary(ir.Mul, sum, f.Int(ir.Word, 25173)), f.ConvertUnsigned(ir.Word, b)))
		f.Assign(sum, f.Binary(ir.Xor, sum, f.Binary(ir.ShrU, sum, f.Int(ir.Byte, 7))))
	})
	p.fill = p.addByteLoop("fill", func(f *ir.FuncBuilder, sum, b ir.Expr) {
		f.Assign(b, f.Convert(ir.Byte, f.Binary(ir.Mul, f.Binary(ir.Add, sum, f.Param(1)), f.Int(ir.Word, 157))))
	})
	p.addPrint()
}

func (p *program) addByteLoop(name string, body func(f *ir.FuncBuilder, sum, b ir.Expr)) ir.SymbolID {
	f := p.builder.Func(p.name(name), ir.Private, ir.Signature{Params: []ir.Type{ir.Ptr, ir.Word}}, "p", "n")
	address, count, loop := f.Param(0), f.Param(1), f.NewLabel("loop")
	f.Label(loop)
	body(f, f.Global(p.checksum), f.Load(ir.Byte, address))
	f.Assign(address, f.Offset(address, 1))
	countDown(f, count, loop)
	return f.Symbol()
}

func countDown(f *ir.FuncBuilder, count ir.Expr, loop ir.Target) {
	f.Assign(count, f.Binary(ir.Sub, count, f.Int(ir.Word, 1)))
	f.Branch(ir.Ne, count, f.Int(ir.Word, 0), loop)
}

func (p *program) addPrint() {
	takesByte := ir.Signature{Params: []ir.Type{ir.Byte}}
	putchar := p.builder.DeclareFunc("putchar", takesByte)
	f := p.builder.Func(p.name("print"), ir.Private, takesByte, "end")
	rest, count, loop := f.Var("rest", ir.Word), f.Var("n", ir.Word), f.NewLabel("loop")
	f.Assign(rest, f.Global(p.checksum))
	f.Assign(count, f.Int(ir.Word, 4))
	f.Label(loop)
	digit := f.Binary(ir.And, rest, f.Int(ir.Word, 15))
	f.Do(f.Call(putchar, f.Convert(ir.Byte, f.Binary(ir.Add, digit, f.Int(ir.Word, 'a')))))
	f.Assign(rest, f.Binary(ir.Shr, rest, f.Int(ir.Byte, 4)))
	countDown(f, count, loop)
	f.Do(f.Call(putchar, f.Param(0)))
	p.print = f.Symbol()
}

// note returns the function that stirs an integer of type t into the checksum.
func (p *program) note(t ir.Type) ir.SymbolID {
	if p.notes[t] == nil {
		f := p.builder.Func(p.name("note_"+t.String()), ir.Private, ir.Signature{Params: []ir.Type{t}}, "x")
		f.Do(f.Call(p.hash, f.Addr(f.Param(0)), f.Int(ir.Word, int64(p.size(t)))))
		p.notes[t] = f
	}
	return p.notes[t].Symbol()
}

// setter returns the function that stores a value of type t.
func (p *program) setter(t ir.Type) ir.SymbolID {
	if p.setters[t] == nil {
		f := p.builder.Func(p.name("set_"+t.String()), ir.Private, ir.Signature{Result: ir.Word, Params: []ir.Type{ir.Ptr, t}}, "p", "x")
		f.Assign(f.Load(t, f.Param(0)), f.Param(1))
		f.Return(f.Global(p.checksum))
		p.setters[t] = f
	}
	return p.setters[t].Symbol()
}
