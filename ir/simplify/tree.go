package simplify

import (
	"slices"

	"github.com/affix/affix/ir"
)

// A rewriter simplifies one statement at a time. It reads the tokens from last to first, so that an operator
// meets operands that are already simple, and builds a tree through constructors that apply the rules.
// A rule looks only a bounded way into its operands.
type rewriter struct {
	callees   []callee // by symbol
	constants map[ir.SymbolID]constant
	layout    *ir.Layout

	nodes []node
	stack []*node
	out   []ir.Token
}

// A node is a token and its operands. More than two are a list, whose cells have no operator.
type node struct {
	ir.Token
	x, y    *node
	effects bool  // it holds a call or a volatile access
	need    uint8 // the registers that evaluating it takes
}

// smallTree is the most tokens that a rule compares, copies or recurses over.
const smallTree = 64

// rewrite returns a statement simplified, or nothing if it does nothing. The result lasts until the next call.
// With known, locals are replaced by the constants that they hold.
func (r *rewriter) rewrite(tokens []ir.Token, known *knowledge) []ir.Token {
	r.nodes, r.stack, r.out = slices.Grow(r.nodes[:0], len(tokens)+smallTree), r.stack[:0], r.out[:0]
	for i := len(tokens) - 1; i > 0; i-- {
		t := &tokens[i]
		if known != nil && t.Op == ir.Local && (i > 1 || tokens[0].Op != ir.Assign) {
			if leaf := known.valueOf(t); leaf != nil && leaf.Op == ir.Const {
				t = leaf
			}
		}
		n := r.operand(t)
		if r.constants != nil && (i > 1 || tokens[0].Op != ir.Assign) {
			n = r.readConstant(n)
		}
		r.stack = append(r.stack, n)
	}
	if root := r.statement(&tokens[0]); root != nil {
		r.flatten(root)
	}
	return r.out
}

func (r *rewriter) pop() *node {
	n := r.stack[len(r.stack)-1]
	r.stack = r.stack[:len(r.stack)-1]
	return n
}

// popList takes count operands as one node.
func (r *rewriter) popList(count int) (list *node) {
	for _, n := range r.stack[len(r.stack)-count:] {
		if list == nil {
			list = n
		} else {
			list = r.apply(ir.Invalid, n, list)
		}
	}
	r.stack = r.stack[:len(r.stack)-count]
	return list
}

func (r *rewriter) operand(t *ir.Token) *node {
	switch op := t.Op; {
	case op == ir.Const && t.Type == ir.Ptr:
		return r.integer(t.Type, t.Value)
	case op < ir.Load:
		return r.leaf(t)
	case op == ir.Load:
		return r.join(t, r.address(r.pop()), nil)
	case op == ir.Neg || op == ir.Not:
		return r.unary(op, r.pop())
	case op <= ir.Truncate:
		return r.resize(t.Type, r.pop(), op == ir.SignExtend)
	case op.IsConversion():
		return r.convertFloat(t, r.pop())
	case op == ir.Call:
		return r.call(t)
	}
	return r.binary(t.Op, r.pop(), r.pop())
}

func (r *rewriter) statement(t *ir.Token) *node {
	switch op := t.Op; {
	case op == ir.Assign:
		return r.assign(t, r.pop(), r.pop())
	case op.IsBranch():
		return r.branch(op, r.pop(), r.pop(), r.pop())
	case op == ir.Switch:
		return r.dispatch(t)
	case op == ir.Call:
		return r.call(t)
	}
	return r.join(t, r.pop(), r.popList(len(r.stack)))
}

// newNode returns a leaf with an operator and a type. It is filled in place, which is faster than copying a token just made.
func (r *rewriter) newNode(op ir.Op, t ir.Type) *node {
	if len(r.nodes) == cap(r.nodes) {
		r.nodes = make([]node, 0, 1024)
	}
	r.nodes = r.nodes[:len(r.nodes)+1]
	n := &r.nodes[len(r.nodes)-1]
	*n = node{}
	n.Op, n.Type, n.Span = op, t, 1
	return n
}

func (r *rewriter) leaf(t *ir.Token) *node {
	n := r.newNode(t.Op, t.Type)
	n.Token, n.effects = *t, t.Volatile
	return n
}

// join makes a node of a token and one or two operands, as they are.
func (r *rewriter) join(t *ir.Token, x, y *node) *node { return r.attach(r.leaf(t), x, y) }

func (r *rewriter) attach(n, x, y *node) *node {
	n.x, n.y, n.Span, n.need = x, y, x.Span, x.need
	n.effects = n.Volatile || n.Op == ir.Call || x.effects
	if n.Op != ir.Invalid {
		n.Span++
	}
	switch {
	case y != nil:
		n.Span += y.Span
		n.effects = n.effects || y.effects
		if n.need = max(x.need, y.need); x.need == y.need {
			n.need++
		}
	case n.Op != ir.Load && n.Op != ir.Truncate && !r.isRetyping(n):
		n.need = max(n.need, 1)
	}
	return n
}

// apply makes a node of an operator that has the type of x, with no rule applied.
func (r *rewriter) apply(op ir.Op, x, y *node) *node {
	return r.attach(r.newNode(op, x.Type), x, y)
}

func (r *rewriter) integer(t ir.Type, value int64) *node {
	n := r.newNode(ir.Const, t)
	n.Value = r.layout.Resolve(t).Wrap(value)
	return n
}

func (r *rewriter) bits(t ir.Type) int64 { return 8 * int64(r.layout.Size(t)) }

func (r *rewriter) unsigned(t ir.Type, value int64) uint64 {
	return r.layout.Resolve(t).Unsigned(value)
}

func (r *rewriter) flatten(n *node) {
	r.out = slices.Grow(r.out, int(n.Span))
	for {
		if n.Op != ir.Invalid {
			r.out = append(r.out, n.Token)
		}
		if n.y != nil {
			r.stack = append(r.stack, n.y)
		}
		if n = n.x; n == nil {
			if len(r.stack) == 0 {
				return
			}
			n = r.pop()
		}
	}
}

// same reports whether two small operands are sure to have one value.
func same(a, b *node) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Token == b.Token && a.Span <= smallTree && !a.effects && same(a.x, b.x) && same(a.y, b.y)
}

func (n *node) is(value int64) bool { return n.Op == ir.Const && n.Value == value }

// byConstant reports whether n is op with a constant on the right.
func (n *node) byConstant(op ir.Op) bool { return n.Op == op && n.y.Op == ir.Const }

func isAddress(op ir.Op) bool { return op == ir.GlobalAddr || op == ir.LocalAddr }
