package cfront

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// fewMoves is the most that are written out, since a loop takes as much room as that.
const fewMoves = 4

func (f *function) recordTemporary(e *tree.Expr) address {
	return address{base: f.temporary(f.storageOf(&tree.Object{Pos: e.Pos, Type: e.Type}))}
}

// assignRecord returns where the value of the assignment is, if that is wanted.
func (f *function) assignRecord(e *tree.Expr, wanted bool) address {
	mark := len(f.steps)
	to := f.locate(e.X)
	if !wanted {
		f.storeRecord(to, e.Y, e.X.Form == tree.Var && !to.volatile)
		f.takeSteps(mark)
		return to
	}
	kept := f.recordTemporary(e)
	f.storeRecord(kept, e.Y, true)
	f.copy(to, kept, e.Type)
	f.takeSteps(mark)
	return kept
}

// storeRecord puts the value of e at an address. If that is of a whole variable, which no other record
// can partly overlap, a call may return its result straight there: it does so as its last act.
func (f *function) storeRecord(to address, e *tree.Expr, whole bool) {
	if e.Form == tree.Choice {
		to = f.pin(to)
	}
	f.deliver(e, func(e *tree.Expr) {
		mark := len(f.steps)
		if e.Form == tree.Call && whole {
			f.Do(f.call(e, f.pointer(to)))
		} else {
			f.copy(to, f.locate(e), e.Type)
		}
		f.takeSteps(mark)
	})
}

func (f *function) copy(to, from address, t *tree.Type) { f.move(to, &from, t.Size(), t.Align()) }

// move copies bytes, or clears them if from is nil, in the widest units that their alignment allows.
func (f *function) move(to address, from *address, size, align int64) {
	to = f.pin(to)
	if from != nil {
		*from = f.pin(*from)
	}
	layout := &f.options.Layout
	for done, unit := int64(0), max(layout.Pointer, layout.Int); done < size; unit-- {
		if !layout.Has(unit) || int64(layout.Align(unit)) > align {
			continue
		}
		count := (size - done) / int64(unit.Size())
		if count > fewMoves {
			f.moveLoop(unit, to, from, done, count)
		}
		for i := int64(0); i < count && count <= fewMoves; i++ {
			f.moveOne(unit, to, from, done+i*int64(unit.Size()))
		}
		done += count * int64(unit.Size())
	}
}

func (f *function) moveOne(unit ir.Type, to address, from *address, offset int64) {
	x := f.Int(unit, 0)
	if from != nil {
		x = f.memory(unit, from.plus(offset))
	}
	f.Assign(f.memory(unit, to.plus(offset)), x)
}

func (f *function) moveLoop(unit ir.Type, to address, from *address, offset, count int64) {
	defer f.release(len(f.busy))
	var cursors []ir.Expr
	cursor := func(a address) *address {
		cursors = append(cursors, f.save(f.pointer(a.plus(offset))))
		return &address{rest: cursors[len(cursors)-1], volatile: a.volatile}
	}
	if to = *cursor(to); from != nil {
		from = cursor(*from)
	}
	left, top := f.save(f.Int(f.types.Size.IR, count)), f.newLabel("move")
	f.place(top)
	f.moveOne(unit, to, from, 0)
	for _, pointer := range cursors {
		f.Assign(pointer, f.Offset(pointer, int64(unit.Size())))
	}
	f.Assign(left, f.combine(ir.Sub, left, 1))
	f.Branch(ir.Ne, left, f.Int(left.Type(), 0), top.target())
}

// initialise gives an automatic variable its first value.
func (f *function) initialise(object *tree.Object) {
	if object.Type.IsScalar() {
		f.assignVariable(f.local(object), object.Inits[0].Value)
		return
	}
	whole, inits := address{base: f.local(object), volatile: object.Type.HasVolatile()}, object.Inits
	if len(inits) > 2*fewMoves && !slices.ContainsFunc(inits, func(init tree.Init) bool { return !init.Value.IsStatic() }) {
		inits = f.template(object)
	}
	f.clearGaps(whole, object.Type, inits)
	for _, init := range inits {
		mark, temporaries, at := len(f.steps), len(f.busy), whole.plus(init.Offset)
		switch t := init.Value.Type; {
		case !t.IsScalar():
			f.storeRecord(at, init.Value, true)
		case init.Bits == nil || !init.Value.IsZero():
			f.held(init.Value.Pos, t)
			f.storeValue(place{typ: t, address: at, bits: init.Bits}, init.Value)
		}
		f.takeSteps(mark)
		f.release(temporaries)
	}
}

// template moves an object's constant values to static data, and returns the one Init that copies them back.
func (f *function) template(object *tree.Object) []tree.Init {
	t := object.Type
	if _, end := object.Inits[len(object.Inits)-1].Extent(); t.Kind == tree.Array && t.Elem.Size() > 0 {
		t = tree.ArrayOf(t.Elem, (end-1)/t.Elem.Bits()+1)
	}
	data := &tree.Object{Name: object.Name + ".init", Pos: object.Pos, Type: t, Class: tree.Static, Defined: true, Constant: true, Inits: object.Inits}
	return []tree.Init{{Value: &tree.Expr{Form: tree.Var, Pos: object.Pos, Type: t, Object: data}}}
}

// clearGaps clears what inits leave unset, and the bytes that hold bit fields.
func (f *function) clearGaps(whole address, t *tree.Type, inits []tree.Init) {
	type gap struct{ start, end int64 }
	var gaps []gap
	reached := int64(0)
	for _, init := range inits {
		if init.Bits == nil {
			gaps = append(gaps, gap{reached, init.Offset})
			reached = max(reached, init.Offset+init.Value.Type.Size())
		}
	}
	gaps = slices.DeleteFunc(append(gaps, gap{reached, t.Size()}), func(g gap) bool { return g.start >= g.end })
	if len(gaps) > 2 {
		gaps = []gap{{0, t.Size()}}
	}
	for _, g := range gaps {
		known := g.start | t.Align()
		f.move(whole.plus(g.start), nil, g.end-g.start, known&-known)
	}
}
