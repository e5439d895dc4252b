package proof

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/check"
	"github.com/affix/affix/md/lr"
)

// A domain is that of a real compilation, in which a number may also be unknown. A truth
// is always known, since a comparison that could go either way is guessed on the spot.
type domain struct {
	concrete Domain
	machine  *machine.Machine
	doubts   map[*md.Expr]*check.Outcome

	// Of the run in hand:
	unknowns
	doubt      *check.Outcome
	pushes     int       // how often `pushed` has changed
	failedRule lr.RuleID // whose action began, and did not end
	moved      ir.Type   // by the last move
}

type (
	gen      = *codegen.Gen
	value    = codegen.Operand
	function = func(g gen, args []value) value
)

// newestKnown is the last built-in function that this package was written for. A later one that gives
// a number or a truth may give any, and one that gives something else is run as if it took registers.
const newestKnown = builtin.StaticFrame

func (d *domain) begin(guess func() bool) {
	d.unknowns = unknowns{guess: guess, byKey: map[string]int{}}
	d.doubt, d.pushes, d.failedRule = nil, 0, -1
}

// attach makes the offsets in a target's frames unknown, and follows its actions and moves.
func (d *domain) attach(t *codegen.Target) {
	limit := spanOf(d.machine.Layout.Pointer).high & natural.high
	offsets, locals := span{0, limit}, span{-limit, -1}
	if d.machine.Convention.Upward {
		locals = offsets
	}
	vary := func(hook *func(gen, value) value, what string, r role, values span) {
		place, isGlobal := *hook, hook == &t.Routines.Global
		*hook = func(g gen, at value) value {
			x := operand.Operand(at)
			if _, isFrame := x.Name().Frame(); isFrame || !isGlobal {
				u := unknown{what: what, roles: 1 << r, isSlot: true, symbol: x.Name()}
				at = value(x.Renamed(d.intern(fmt.Sprint(what, x.Name(), x.Value), u, values), 0))
			}
			return place(g, at)
		}
	}
	vary(&t.Routines.Global, "an offset in a static frame", frameOffset, offsets)
	vary(&t.Routines.Local, "a local's offset", frameOffset, locals)
	vary(&t.Routines.Incoming, "a parameter's offset", stackOffset, offsets)
	vary(&t.Routines.Outgoing, "an argument's offset", stackOffset, offsets)
	for id, rule := range t.Grammar.Rules {
		if rule.Action != nil {
			t.Grammar.Rules[id].Action = func(g gen) {
				if d.failedRule >= 0 {
					fault.Raisef("the run is over")
				}
				d.failedRule = lr.RuleID(id)
				rule.Action(g)
				d.failedRule = -1
			}
		}
	}
	for typ, move := range t.Routines.Move {
		if move != nil {
			t.Routines.Move[typ] = func(g gen, from, to value) { d.moved = ir.Type(typ); move(g, from, to) }
		}
	}
}

func (d *domain) failedAt(description *md.Description) source.Pos {
	if d.failedRule >= 0 {
		return description.Rules[d.failedRule].Pos
	}
	return description.Hooks.Move[d.moved].Pos
}

// disguise returns tokens whose affixes have unknowns for their numbers.
func (d *domain) disguise(f *lir.Function) []ir.Token {
	tokens := slices.Clone(f.Tokens)
	for i, t := range tokens {
		u := unknown{what: "the constant", roles: 1 << constant}
		switch op := f.AsMatched(t).Op; {
		case op == ir.LocalAddr:
			tokens[i] = t.WithOffset(nearby + 1)
			continue
		case t.Op == ir.LocalAddr:
			u.what, u.symbol = "the address's offset", operand.FrameName(f.ID)
		case op == ir.GlobalAddr:
			u.what, u.symbol = "the address's offset", operand.SymbolName(t.Symbol())
		case op != ir.Const:
			continue
		}
		symbol, _ := d.intern(fmt.Sprint("token", i), u, spanOf(t.Type)).Symbol()
		tokens[i] = ir.Token{Op: ir.GlobalAddr, Type: t.Type, Span: 1, Value: int64(symbol)}
	}
	return tokens
}

// giveUp ends a run that cannot be followed.
func (d *domain) giveUp(doubt *check.Outcome) {
	d.doubt = doubt
	fault.Raisef("%s", doubt.Doubt)
}

func (d *domain) Literal(e *md.Expr) value { return d.concrete.Literal(e) }

func (d *domain) Decide(g gen, condition value) bool { return d.concrete.Decide(g, condition) }

func (d *domain) term(x value) term { return d.termOf(operand.Operand(x)) }

func integer(name operand.Name) value { return value(operand.Constant(ir.Void, name, 0)) }

func (d *domain) derived(how string, values span, args ...value) value {
	return integer(d.derive(how, 0, values, operands(args)...))
}

func operands(args []value) []operand.Operand {
	list := make([]operand.Operand, len(args))
	for i, x := range args {
		list[i] = operand.Operand(x)
	}
	return list
}

func (d *domain) holds(truth value) bool { return d.within(d.term(truth), span{1, 1}) }

func (d *domain) Operator(op token.Token, exact func(a, b int64) int64) func(gen, value, value) value {
	isComparison := op.Precedence() == token.EQL.Precedence()
	return func(_ gen, a, b value) value {
		x, y := d.term(a), d.term(b)
		switch {
		case x.unknown == y.unknown && (x.unknown == nil || isComparison):
			return codegen.Int(exact(x.plus, y.plus))
		case !isComparison:
			return d.derived(op.String(), everything, a, b)
		case y.unknown == nil:
			return codegen.Bool(d.compare(x, y.plus, exact))
		case x.unknown == nil:
			return codegen.Bool(d.compare(y, x.plus, func(b, a int64) int64 { return exact(a, b) }))
		}
		return codegen.Bool(d.holds(d.derived(op.String(), truths, a, b)))
	}
}

// compare finds what a comparison with n is from its answers for a smaller, an equal and a greater number.
func (d *domain) compare(x term, n int64, exact func(a, b int64) int64) bool {
	switch below, equal, above := exact(0, 1) != 0, exact(0, 0) != 0, exact(1, 0) != 0; {
	case below == above:
		return d.within(x, span{n, n}) == equal
	case below == equal:
		return d.within(x, span{everything.low, n}) == equal
	default:
		return d.within(x, span{n, everything.high}) == equal
	}
}

// Elements gives a few lists for one that is unknown. Of cases they are up to two, or more
// than there can be registers. Of saved registers they are each alone, none, or all.
func (d *domain) Elements(call *md.Expr) func(gen, value) []value {
	elements, doubt := d.concrete.Elements(call), d.doubts[call]
	return func(g gen, arg value) (list []value) {
		switch call.Builtin() {
		case builtin.Cases:
			list = slices.Repeat(elements(g, arg)[:1], machine.MaxUnits+1)
		case builtin.Saved:
			for _, r := range d.machine.Classes[arg.Value].Registers {
				list = append(list, g.Register(r))
			}
		default:
			return elements(g, d.known(call, arg))
		}
		if doubt != nil {
			d.doubt = doubt
		}
		if call.Builtin() == builtin.Cases {
			for _, n := range [...]int64{0, 1} {
				if d.within(d.term(arg), span{n, n}) {
					return list[:n]
				}
			}
			if d.within(d.term(arg), span{2, machine.MaxUnits}) {
				return list[:2]
			}
			return list
		}
		for i := range list {
			if d.guess() {
				return list[i : i+1]
			}
		}
		if d.guess() {
			return nil
		}
		return list
	}
}

// known returns an int that must be known for a run to go on.
func (d *domain) known(call *md.Expr, n value) value {
	t := d.term(n)
	if t.unknown != nil {
		d.giveUp(&check.Outcome{Doubt: fmt.Sprintf("an action needs to know %s, for %s", t.what, call)})
	}
	return codegen.Int(t.plus)
}

// plain returns x with 0 for its unknown number, and reports whether it has one.
func (d *domain) plain(x value) (value, bool) {
	if u, symbol := d.named(operand.Operand(x).Name()); u != nil {
		return value(operand.Operand(x).Renamed(symbol, 0)), true
	}
	return x, false
}

func (d *domain) isNumber(x value) bool {
	x, _ = d.plain(x)
	return operand.Operand(x).IsNumber()
}
