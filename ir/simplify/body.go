package simplify

import (
	"slices"
	"strconv"

	"github.com/affix/affix/ir"
)

// A body is a function as a ring of statements, which can be moved in constant time. Their tokens stay in the
// function's own slice unless they grow. Every edit keeps the counts of the locals and labels up to date.
type body struct {
	function *ir.Function
	end      *statement // stands after the last statement and before the first
	locals   []local
	labels   []label
	changed  bool

	statements []statement
	spare      []ir.Token
	origins    []ir.Origin
	names      []string
}

type statement struct {
	tokens     []ir.Token
	prev, next *statement
	origin     int32 // indexes the function's Origins, or is -1
	op         ir.Op // of the first token; Invalid for the end, and once removed
}

type local struct {
	reads, writes int32
	ownReads      int32 // the reads that serve only to compute its own next value
	exposures     int32 // the mentions that let it be reached unseen: by address, as volatile, by vaarg
	number        ir.LocalID

	value    fact  // for propagate
	assigned stamp // for propagate
	noted    stamp // for sweep: when live was set
	live     bool
}

type label struct {
	at     *statement
	uses   int32
	seen   stamp
	final  ir.LabelID // for threadJumps
	number ir.LabelID // in the stored function, plus one
}

func cleared[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

func (b *body) load(f *ir.Function) {
	count := 1
	for at := 0; at < len(f.Body); at += int(f.Body[at].Span) {
		count++
	}
	b.function, b.spare = f, b.spare[:0]
	b.locals, b.labels = cleared(b.locals, len(f.Locals)), cleared(b.labels, len(f.Labels))
	b.statements = slices.Grow(b.statements[:0], count+count/16+8)
	b.end = b.newStatement(statement{origin: -1})
	b.end.prev, b.end.next = b.end, b.end
	origin := -1
	for at := 0; at < len(f.Body); at += int(f.Body[at].Span) {
		for origin+1 < len(f.Origins) && int(f.Origins[origin+1].Token) <= at {
			origin++
		}
		st := b.newStatement(statement{tokens: f.Body[at : at+int(f.Body[at].Span)], origin: int32(origin), op: f.Body[at].Op})
		st.linkAfter(b.end.prev)
		b.count(st, 1)
	}
}

func (b *body) newStatement(st statement) *statement {
	if len(b.statements) == cap(b.statements) {
		b.statements = make([]statement, 0, 256)
	}
	b.statements = append(b.statements, st)
	return &b.statements[len(b.statements)-1]
}

func (st *statement) linkAfter(prev *statement) {
	st.prev, st.next = prev, prev.next
	st.prev.next, st.next.prev = st, st
}

// unlink leaves st's own links alone, so that a walk can go on from it.
func (st *statement) unlink() { st.prev.next, st.next.prev = st.next, st.prev }

// count adds a statement's mentions of locals and labels to their counts, or with -1 takes them away.
func (b *body) count(st *statement, sign int32) {
	assigned, isAssigned := st.assignedLocal()
	own := int32(0)
	for i := range st.tokens {
		switch t := &st.tokens[i]; t.Op {
		case ir.Local:
			switch v := &b.locals[t.Local()]; {
			case t.Volatile || i == 1 && st.op == ir.VaArg:
				v.exposures += sign
			case i == 1 && isAssigned:
				v.writes += sign
			case isAssigned && t.Local() == assigned:
				own += sign
				fallthrough
			default:
				v.reads += sign
			}
		case ir.LocalAddr:
			b.locals[t.Local()].exposures += sign
		case ir.LabelRef:
			b.labels[t.Label()].uses += sign
		case ir.Label:
			b.labels[t.Label()].at = st
		}
	}
	if own != 0 && isPure(st.tokens) {
		b.locals[assigned].ownReads += own
	}
}

// keep copies tokens to where they last until the function is stored.
func (b *body) keep(tokens []ir.Token) []ir.Token {
	if len(b.spare)+len(tokens) > cap(b.spare) {
		b.spare = make([]ir.Token, 0, max(len(tokens), 1024))
	}
	b.spare = append(b.spare, tokens...)
	return b.spare[len(b.spare)-len(tokens):]
}

func (b *body) remove(st *statement) {
	b.count(st, -1)
	st.unlink()
	st.op, b.changed = ir.Invalid, true
}

func (b *body) replace(st *statement, tokens []ir.Token) {
	b.count(st, -1)
	if len(tokens) <= len(st.tokens) {
		st.tokens = st.tokens[:copy(st.tokens, tokens)]
	} else {
		st.tokens = b.keep(tokens)
	}
	st.op, b.changed = st.tokens[0].Op, true
	b.count(st, 1)
}

func (b *body) moveAfter(prev, st *statement) {
	st.unlink()
	st.linkAfter(prev)
	b.changed = true
}

// labelAfter returns a label that stands directly after prev, and makes one if there is none.
func (b *body) labelAfter(prev *statement) ir.LabelID {
	if prev.next.op != ir.Label {
		definition := ir.Token{Op: ir.Label, Span: 1, Value: int64(len(b.labels))}
		st := b.newStatement(statement{tokens: b.keep([]ir.Token{definition}), origin: prev.origin, op: ir.Label})
		st.linkAfter(prev)
		b.labels = append(b.labels, label{at: st})
	}
	return prev.next.label()
}

func (b *body) retarget(reference *ir.Token, to ir.LabelID) {
	if reference.Label() != to {
		b.labels[reference.Label()].uses--
		b.labels[to].uses++
		reference.Value, b.changed = int64(to), true
	}
}

// store writes the statements back over the function's tokens, without the locals and labels that have gone.
func (b *body) store() {
	f, length := b.function, 0
	for st := b.end.next; st != b.end; st = st.next {
		// Save what the statements before this one are about to overwrite.
		at := cap(f.Body) - cap(st.tokens)
		if at >= 0 && at < min(length, len(f.Body)) && &f.Body[at] == &st.tokens[0] {
			st.tokens = b.keep(st.tokens)
		}
		length += len(st.tokens)
	}
	tokens, origin := slices.Grow(f.Body[:0:len(f.Body)], length), int32(-1)
	b.origins = b.origins[:0]
	for st := b.end.next; st != b.end; st = st.next {
		if st.origin != origin && st.origin >= 0 {
			origin = st.origin
			b.origins = append(b.origins, ir.Origin{Token: int32(len(tokens)), Pos: f.Origins[origin].Pos})
		}
		tokens = append(tokens, st.tokens...)
	}
	f.Body, f.Origins = tokens, append(f.Origins[:0:len(f.Origins)], b.origins...)
	b.dropUnusedLocals()
	b.renumber()
}

func (b *body) dropUnusedLocals() {
	f := b.function
	kept := f.Locals[:f.Params]
	for i := range b.locals {
		v := &b.locals[i]
		v.number = ir.LocalID(min(i, len(kept)))
		if i >= f.Params && v.reads+v.writes+v.exposures > 0 {
			kept = append(kept, f.Locals[i])
		}
	}
	f.Locals = kept
}

// renumber numbers the labels by first mention, as the reader does.
func (b *body) renumber() {
	f := b.function
	b.names = b.names[:0]
	fresh := 0
	if len(b.labels) > len(f.Labels) {
		fresh = highestNumbered(f.Labels)
	}
	for i := range f.Body {
		switch t := &f.Body[i]; t.Op {
		case ir.Local, ir.LocalAddr:
			t.Value += int64(b.locals[t.Local()].number - t.Local())
		case ir.Label, ir.LabelRef:
			l := &b.labels[t.Label()]
			if l.number == 0 {
				if int(t.Label()) < len(f.Labels) {
					b.names = append(b.names, f.Labels[t.Label()])
				} else {
					fresh++
					b.names = append(b.names, "L"+strconv.Itoa(fresh))
				}
				l.number = ir.LabelID(len(b.names))
			}
			t.Value = int64(l.number - 1)
		}
	}
	f.Labels = append(f.Labels[:0:len(f.Labels)], b.names...)
}

// highestNumbered returns the highest N of the names like LN, below a bound that leaves room to count on.
func highestNumbered(names []string) (highest int) {
	for _, name := range names {
		if name[0] == 'L' {
			if n, err := strconv.ParseInt(name[1:], 10, 63); err == nil {
				highest = max(highest, int(n))
			}
		}
	}
	return highest
}
