package lower

import (
	"slices"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
)

// A variadicArea is where a function finds its variable arguments. Those that came in
// registers are stored on entry, one array a class. A list of arguments is a pointer
// into the stack arguments, then a pointer to the next and past the last of each array.
type variadicArea struct {
	stack  ir.LocalID
	arrays []savedClass
}

type savedClass struct {
	array ir.LocalID
	bytes int64
}

// variadicClasses returns the classes that carry variable arguments, each with the widest type that lives in it.
func (l *Lowerer) variadicClasses() (classes []machine.ClassID, widest []ir.Type) {
	for t := ir.Byte; t <= ir.Ptr; t++ {
		for _, class := range l.machine.TypeOf(t).Variadic {
			i, t := slices.Index(classes, class), l.machine.Layout.Resolve(t)
			if i < 0 {
				classes, widest = append(classes, class), append(widest, t)
			} else if t.Size() > widest[i].Size() {
				widest[i] = t
			}
		}
	}
	if 1+2*len(classes) > ir.VaListPointers {
		fault.Raise(source.Errorf(l.f.PosOf(l.origin), "the %s passes variable arguments in more than two classes of register", l.machine.Title))
	}
	return classes, widest
}

func (l *Lowerer) receiveExtraArguments(placed placement) {
	pointer := l.machine.Layout.Pointer
	l.variadic = variadicArea{stack: l.newLocal(lir.Local{Kind: lir.Memory, Type: pointer, OnStack: true, Offset: placed.StackBytes})}
	classes, widest := l.variadicClasses()
	for i, class := range classes {
		t := widest[i]
		saved := savedClass{array: l.newLocal(lir.Local{Kind: lir.Memory, Type: t})}
		for _, r := range l.machine.Classes[class].Registers {
			if l.machine.Registers[r].Units&placed.Registers == 0 {
				l.assign(load(t, l.addressOf(saved.array, saved.bytes)), l.ref(l.newFixed(r, t, -1)))
				l.f.Locals[saved.array].Count++
				saved.bytes += int64(t.Size())
			}
		}
		l.variadic.arrays = append(l.variadic.arrays, saved)
	}
}

func (l *Lowerer) addressOf(id ir.LocalID, offset int64) []ir.Token {
	return []ir.Token{leaf(ir.LocalAddr, l.machine.Layout.Pointer, int64(id))[0].WithOffset(int32(offset))}
}

func load(t ir.Type, address []ir.Token) []ir.Token {
	return append([]ir.Token{{Op: ir.Load, Type: t, Span: int32(1 + len(address))}}, address...)
}

func plus(x []ir.Token, n int64) []ir.Token {
	if n == 0 {
		return x
	}
	head := []ir.Token{{Op: ir.Add, Type: x[0].Type, Span: int32(2 + len(x))}}
	return slices.Concat(head, x, leaf(ir.Const, x[0].Type, n))
}

// listFields evaluates the address of a list once, and returns a function that gives its fields.
func (l *Lowerer) listFields(address []ir.Token) func(index int) []ir.Token {
	pointer := l.machine.Layout.Pointer
	list := slices.Clone(address)
	if list[0].Op != ir.LocalAddr {
		list = l.ref(l.newTemp(ir.Ptr))
		l.assign(list, address)
	}
	return func(index int) []ir.Token { return load(pointer, plus(list, int64(index*pointer.Size()))) }
}

func (l *Lowerer) lowerVaStart(address []ir.Token) {
	field := l.listFields(address)
	l.assign(field(0), l.addressOf(l.variadic.stack, 0))
	for i, saved := range l.variadic.arrays {
		l.assign(field(1+2*i), l.addressOf(saved.array, 0))
		l.assign(field(2+2*i), l.addressOf(saved.array, saved.bytes))
	}
}

func (l *Lowerer) lowerVaArg(destination, address []ir.Token) {
	t, carriers := destination[0].Type, l.machine.TypeOf(l.source[1].Type).Variadic
	field := l.listFields(address)
	take := func(cursor []ir.Token, step int64) {
		next := l.ref(l.newTemp(ir.Ptr))
		l.assign(next, cursor)
		l.assign(cursor, plus(next, step))
		l.assign(destination, load(t, plus(next, slotPadding(l.machine, t))))
	}
	classes, widest := l.variadicClasses()
	done := l.newLabel()
	for _, class := range carriers {
		i, exhausted := slices.Index(classes, class), l.newLabel()
		l.add(ir.Token{Op: ir.GeU, Type: l.machine.Layout.Pointer}, field(1+2*i), field(2+2*i), labelRef(exhausted))
		take(field(1+2*i), int64(widest[i].Size()))
		l.jump(done)
		l.addLabel(exhausted, lir.Inside)
	}
	take(field(0), lir.RoundUp(int64(t.Size()), l.machine.Convention.Slot))
	if len(carriers) > 0 {
		l.addLabel(done, lir.Inside)
	}
}
