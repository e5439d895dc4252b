package expand

import (
	"slices"
	"strconv"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A function is a copy that is being rewritten. Its slices may be the original's, so they are replaced and never changed.
type function struct {
	*expansion
	*ir.Function
	pos     source.Pos
	changed bool

	names     map[string]bool // of locals and labels
	serial    int
	made      map[string]purpose // by name, since simplifying renumbers locals
	scratches [ir.NumTypes]*node

	// The state of a stage.
	out      []ir.Token
	inMemory []bool  // by local, but for new ones
	pending  []*node // operands that are waiting for their operators
	settled  int     // so many of them read no memory
	target   *node   // the place that the operand in hand is assigned to, if it is the whole value
}

// A purpose is what a stage has made a local for.
type purpose uint8

const (
	temporaryLocal purpose = iota + 1
	markerLocal
)

// A stage rewrites the statements that have something it is concerned with, from the leaves up.
// It may emit statements on the way, which write only to new variables.
type stage interface {
	// concerns is given a whole operand or statement, and answers for its first token.
	concerns(tokens []ir.Token) bool
	// value returns what stands for an operator whose operands are done. It does not see a place that is assigned to.
	value(n *node) *node
	statement(n *node)
}

// run applies a stage, after the statements that have been emitted for the function's entry.
func (f *function) run(s stage) {
	body, origins := f.Body, f.Origins
	isConcerned := func(tokens []ir.Token) bool {
		for i, token := range tokens {
			if s.concerns(tokens[i:][:token.Span]) {
				return true
			}
		}
		return false
	}
	if len(f.out) == 0 && !isConcerned(body) {
		return
	}
	f.changed, f.Origins, f.scratches = true, nil, [ir.NumTypes]*node{}
	f.out, f.inMemory = slices.Grow(f.out, len(body)), f.localsInMemory()
	for at := 0; at < len(body); at += int(body[at].Span) {
		for ; len(origins) > 0 && int(origins[0].Token) <= at; origins = origins[1:] {
			f.Origins = append(f.Origins, ir.Origin{Token: int32(len(f.out)), Pos: origins[0].Pos})
		}
		if tokens := body[at:][:body[at].Span]; isConcerned(tokens) {
			f.rewrite(s, tokens)
		} else {
			f.out = append(f.out, tokens...)
		}
	}
	f.Origins = slices.DeleteFunc(f.Origins, func(o ir.Origin) bool { return int(o.Token) == len(f.out) })
	f.Body, f.out = f.out, nil
}

// rewrite makes a statement of each call and volatile read, in order. The operands that are left can be computed
// at any time or not at all, so a stage is free to rearrange them.
func (f *function) rewrite(s stage, tokens []ir.Token) {
	type operator struct{ at, base int }
	var open []operator
	root := tokens[0].Op
	for i := range tokens {
		open = append(open, operator{i, len(f.pending)})
		for len(open) > 0 {
			o := open[len(open)-1]
			if o.at+int(tokens[o.at].Span) > i+1 {
				break
			}
			n := newNode(tokens[o.at], slices.Clone(f.pending[o.base:])...)
			open, f.pending, f.settled = open[:len(open)-1], f.pending[:o.base], min(f.settled, o.base)
			if n.Op == ir.Local && f.inMemory[n.Local()] {
				n.reads = otherMemory
			} else if o.at == 0 {
				s.statement(n)
				break
			}
			isWhole := len(open) == 1 && i == len(tokens)-1 && (root == ir.Assign || root == ir.Return)
			if n.isPlace = o.at == 1 && (root == ir.Assign || root == ir.VaArg); !n.isPlace {
				n = f.operand(s, n, isWhole)
			}
			f.pending = append(f.pending, n)
		}
	}
}

func (f *function) operand(s stage, n *node, isWhole bool) *node {
	hasEffect := n.Op == ir.Call || n.Volatile
	if hasEffect {
		f.settle()
	}
	if f.target = nil; isWhole && len(f.pending) == 1 {
		f.target = f.pending[0]
	}
	if n = s.value(n); hasEffect && !isWhole {
		return f.freeze(n)
	}
	return n
}

// settle reads the memory that waiting operands refer to.
func (f *function) settle() {
	for ; f.settled < len(f.pending); f.settled++ {
		f.pending[f.settled] = f.freeze(f.pending[f.settled])
	}
}

// freeze returns an operand that no change to memory affects.
func (f *function) freeze(n *node) *node {
	switch {
	case n.isPlace && n.Op == ir.Load, n.isPair():
		isNew := true
		for i, kid := range n.kids {
			n.kids[i] = f.freeze(kid)
			isNew = isNew && n.kids[i] != kid
		}
		frozen := newNode(n.Token, n.kids...)
		frozen.isPlace, frozen.isSpare = n.isPlace, n.isSpare || isNew
		return frozen
	case n.isPlace || n.reads == 0 && n.Op != ir.Call:
		return n
	}
	return f.save(n)
}

// save computes an operand into a new variable.
func (f *function) save(n *node) *node {
	temporary := f.temporary(n.Type)
	f.assign(temporary, n)
	return temporary
}

// share returns an operand that is cheap to use more than once.
func (f *function) share(n *node) *node {
	if n.Span == 1 && n.reads == 0 {
		return n
	}
	return f.save(n)
}

func (f *function) temporary(t ir.Type) *node {
	n := f.newLocal("t", ir.Scalar(t))
	f.made[f.Locals[n.Local()].Name] = temporaryLocal
	return n
}

func (f *function) newLocal(stem string, storage ir.Storage) *node {
	name := f.newName(stem)
	f.Locals = append(f.Locals, ir.Variable{Name: name, Storage: storage})
	return local(storage.Type, ir.LocalID(len(f.Locals)-1))
}

// scratch returns the address of memory for one value, which is to be read at once.
func (f *function) scratch(t ir.Type) *node {
	if f.scratches[t] == nil {
		element := f.piece(carrier(t))
		if f.native[t] && f.layout.Align(t) > f.layout.Align(element) {
			element = t
		}
		f.scratches[t] = addressOf(f.newLocal("scratch", ir.ArrayOf(element, int64(t.Size()/element.Size()))))
	}
	return f.scratches[t]
}

func (f *function) newLabel() *node {
	name := f.newName("past")
	f.Labels = append(f.Labels, name)
	return newNode(ir.Token{Op: ir.LabelRef, Value: int64(len(f.Labels) - 1)})
}

// newName returns the stem, or the stem and a number, so that no local or label has the name.
func (f *function) newName(stem string) string {
	if f.names == nil {
		f.names, f.made = map[string]bool{}, map[string]purpose{}
		f.Locals, f.Labels = slices.Clone(f.Locals), slices.Clone(f.Labels)
		for _, v := range f.Locals {
			f.names[v.Name] = true
		}
		for _, name := range f.Labels {
			f.names[name] = true
		}
	}
	name := stem
	for f.names[name] {
		f.serial++
		name = stem + "." + strconv.Itoa(f.serial)
	}
	f.names[name] = true
	return name
}

func (f *function) emit(n *node) { f.out = n.appendTo(f.out) }

func (f *function) assign(place, value *node) {
	if place.Op != ir.Local || place.Volatile || place.Token != value.Token {
		f.emit(apply(ir.Assign, place.Type, place, value))
	}
}

func (f *function) jump(label *node) { f.emit(apply(ir.Goto, ir.Void, label)) }

func (f *function) place(label *node) { f.emit(newNode(ir.Token{Op: ir.Label, Value: label.Value})) }

// renumber replaces the locals, of which the old one at each index is now at moved[index].
func (f *function) renumber(locals []ir.Variable, params int, moved []ir.LocalID) {
	f.Locals, f.Params, f.Body, f.changed = locals, params, slices.Clone(f.Body), true
	for i, token := range f.Body {
		if token.Op == ir.Local || token.Op == ir.LocalAddr {
			f.Body[i].Value += int64(moved[token.Local()] - token.Local())
		}
	}
}
