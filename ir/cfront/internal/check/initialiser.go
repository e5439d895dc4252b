package check

import (
	"cmp"
	"slices"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// A part is an object or something within it.
type part struct {
	typ    *tree.Type
	offset int64
	bits   *tree.Field
}

// A cursor is at one element or member of an aggregate.
type cursor struct {
	part
	index int64
}

func (at cursor) done() bool {
	if at.typ.Kind == tree.Array {
		return at.typ.Length != tree.Unknown && at.index >= at.typ.Length
	}
	return at.index >= int64(len(at.typ.Record.Fields))
}

func (at *cursor) advance() {
	if at.index++; at.typ.Kind == tree.Union {
		at.index = int64(len(at.typ.Record.Fields))
	}
}

// A filling flattens one initialiser.
type filling struct {
	*checker
	inits   []tree.Init
	reached int64          // the bit past all that is set so far
	length  int64          // of an array that had none
	members map[part]int64 // the member of each union that is set
}

func (c *checker) initialise(object *tree.Object, n *cc.Initializer) {
	c.fill(object, func(f *filling, whole part) { f.item(whole, n) })
}

// fill gives an object the values that walk finds, and a length if it is an array without one.
func (c *checker) fill(object *tree.Object, walk func(*filling, part)) {
	if object.Type.Kind != tree.Array {
		needComplete(object.Pos, object.Type, object.Name)
	}
	// A const variable may be used as a constant later.
	defer c.needConstant(object.Class != tree.Automatic || object.Type.Const)()
	f := &filling{checker: c, members: map[part]int64{}}
	walk(f, part{typ: object.Type})
	if !object.Type.IsComplete() {
		object.Type = c.sizedArray(object.Pos, object.Type.Elem, f.length)
	}
	object.Inits = f.settled()
	for _, init := range object.Inits {
		if object.Class != tree.Automatic && (!init.Value.IsStatic() || init.Bits != nil && init.Value.Form != tree.Const) {
			tree.Fail(init.Value.Pos, "the initial value of %s must be a constant", object.Name)
		}
	}
}

// settled sorts the values, and keeps only the last for each scalar.
func (f *filling) settled() []tree.Init {
	start := func(init tree.Init) int64 { first, _ := init.Extent(); return first }
	slices.SortStableFunc(f.inits, func(a, b tree.Init) int { return cmp.Compare(start(a), start(b)) })
	var kept []tree.Init
	for i, init := range f.inits {
		if i+1 == len(f.inits) || init.Value.Type.IsRecord() || f.inits[i+1].Value.Type.IsRecord() || start(f.inits[i+1]) != start(init) {
			kept = append(kept, init)
		}
	}
	return kept
}

func (f *filling) add(init tree.Init) {
	_, end := init.Extent()
	f.inits, f.reached = append(f.inits, init), max(f.reached, end)
}

// clear forgets the values within an aggregate that is about to be set afresh. An empty record lies within none, and may have effects.
func (f *filling) clear(p part) {
	if 8*p.offset < f.reached {
		f.inits = slices.DeleteFunc(f.inits, func(init tree.Init) bool {
			first, end := init.Extent()
			return first < end && first >= 8*p.offset && end <= 8*p.offset+p.typ.Bits()
		})
	}
}

func (f *filling) item(p part, n *cc.Initializer) {
	if n.Case == cc.InitializerInitList {
		f.braces(p, n.InitializerList)
	} else {
		f.leaf(p, f.expression(n.AssignmentExpression))
	}
}

// text returns the characters of e if it is a string literal that can initialise p.
func (f *filling) text(p part, e *tree.Expr) []int64 {
	if p.typ.Kind != tree.Array || e.Form != tree.Var || e.Type.Kind != tree.Array || e.Type.Elem.Kind != p.typ.Elem.Kind {
		return nil
	}
	return f.texts[e.Object]
}

func (f *filling) leaf(p part, e *tree.Expr) {
	if text := f.text(p, e); text != nil {
		f.characters(p, e.Pos, text)
		return
	}
	if p.typ.Kind == tree.Array {
		tree.Fail(e.Pos, "the values of an array go in braces")
	}
	value := f.assigned(p.typ, f.decay(e), "initialise")
	if p.typ.IsRecord() {
		f.clear(p)
	}
	if literal := value.Object; p.typ.IsRecord() && literal != nil && literal.Name == literalName {
		for _, init := range literal.Inits {
			init.Offset += p.offset
			f.add(init)
		}
		return
	}
	f.add(tree.Init{Offset: p.offset, Bits: p.bits, Value: value})
}

func (f *filling) characters(p part, pos source.Pos, text []int64) {
	if p.typ.Length == tree.Unknown {
		f.length = int64(len(text))
	} else if int64(len(text))-1 > p.typ.Length {
		tree.Fail(pos, "this string is too long for %s", p.typ)
	} else {
		text = text[:min(int64(len(text)), p.typ.Length)]
	}
	f.clear(p)
	element, values := p.typ.Elem.Unqualified(), map[int64]*tree.Expr{}
	for i, character := range text {
		if values[character] == nil {
			values[character] = integer(pos, element, character)
		}
		f.add(tree.Init{Offset: p.offset + int64(i)*element.Size(), Value: values[character]})
	}
}

func (f *filling) braces(p part, list *cc.InitializerList) {
	if p.typ.IsScalar() {
		if list == nil {
			f.leaf(p, integer(source.Pos{}, f.types.Int, 0))
		} else if list.Designation != nil || list.InitializerList != nil {
			tree.Fail(f.posOfItem(list), "%s takes one plain value", p.typ)
		} else {
			f.item(p, list.Initializer)
		}
		return
	}
	f.clear(p)
	// The path holds the aggregate in the braces, then those within it whose own braces are left out.
	path := []cursor{{part: p}}
	for first := true; list != nil; list, first = list.InitializerList, false {
		pos := f.posOfItem(list)
		if list.Designation != nil {
			path = f.designate(path[:1], list.Designation.DesignatorList)
		}
		for len(path) > 1 && path[len(path)-1].done() {
			path = path[:len(path)-1]
			path[len(path)-1].advance()
		}
		if list.Initializer.Case == cc.InitializerInitList {
			f.braces(f.current(pos, path), list.Initializer.InitializerList)
		} else if e := f.expression(list.Initializer.AssignmentExpression); first && list.InitializerList == nil && f.text(p, e) != nil {
			f.leaf(p, e)
		} else {
			path = f.descend(pos, path, e)
		}
		path[len(path)-1].advance()
	}
}

func (f *filling) posOfItem(list *cc.InitializerList) source.Pos {
	if list.Initializer.Case == cc.InitializerInitList {
		return f.pos(list.Initializer.Token)
	}
	return f.pos(list.Initializer.AssignmentExpression)
}

// descend gives e to the first part, at or within the current one, that can take it.
func (f *filling) descend(pos source.Pos, path []cursor, e *tree.Expr) []cursor {
	for {
		p := f.current(pos, path)
		if p.typ.IsScalar() || p.typ.IsRecord() && p.typ.Compatible(e.Type) || f.text(p, e) != nil {
			f.leaf(p, e)
			return path
		}
		path = append(path, cursor{part: p})
	}
}

// current returns the part that is about to be set.
func (f *filling) current(pos source.Pos, path []cursor) part {
	at := path[len(path)-1]
	if at.done() {
		tree.Fail(pos, "there are too many values for %s", at.typ)
	}
	if at.typ.Kind == tree.Array {
		if at.typ.Length == tree.Unknown {
			f.length = max(f.length, at.index+1)
		}
		return part{typ: at.typ.Elem, offset: at.offset + at.index*at.typ.Elem.Size()}
	}
	if at.typ.Kind == tree.Union {
		if member, set := f.members[at.part]; set && member != at.index {
			f.clear(at.part)
		}
		f.members[at.part] = at.index
	}
	field := at.typ.Record.Fields[at.index]
	if !field.Type.IsComplete() {
		tree.Fail(pos, "the flexible array member %s cannot be initialised", field.Name)
	}
	p := part{typ: field.Type, offset: at.offset + field.Offset}
	if field.IsBits {
		p.bits = field
	}
	return p
}

func (f *filling) designate(path []cursor, list *cc.DesignatorList) []cursor {
	for ; ; list = list.DesignatorList {
		n, at := list.Designator, &path[len(path)-1]
		pos := f.pos(n.Token)
		switch n.Case {
		case cc.DesignatorIndex:
			at.index = f.integerConstant(n.ConstantExpression, "an index").Int
			if at.typ.Kind != tree.Array || at.index < 0 || at.index > f.types.MaxSize() || at.done() {
				tree.Fail(pos, "%s has no element %d", at.typ, at.index)
			}
		case cc.DesignatorField:
			for i, index := range f.memberPath(at.typ, n.Token2) {
				if i > 0 {
					path = append(path, cursor{part: f.current(pos, path)})
				}
				path[len(path)-1].index = int64(index)
			}
		default:
			f.refuse(n.Token, "this GNU form of designator is")
		}
		if list.DesignatorList == nil {
			return path
		}
		path = append(path, cursor{part: f.current(pos, path)})
	}
}
