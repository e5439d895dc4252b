package syntax

import (
	"strings"
	"unicode"
)

// A Node is an expression with precedence applied: a Use, or an operator and its operands.
// The choice `a ? b : c` has the operator "?".
type Node struct {
	Op         string
	Use        *Use
	Args       []*Node
	At         int // the offset to blame
	Start, End int // the offsets of its text, and of the token after it
}

var bindings = map[string]int{
	"||": 1, "&&": 2,
	"==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3, "in": 3, "is": 3,
	"..": 4,
	"+":  5, "-": 5, "|": 5, "^": 5,
	"*": 6, "/": 6, "%": 6, "<<": 6, ">>": 6, "&": 6,
}

// Tree returns e with precedence applied.
func (e *Expr) Tree() *Node {
	rest := e.Rest
	node := climb(e.First.tree(), &rest, 1)
	if e.Then == nil {
		return node
	}
	return &Node{Op: "?", Args: []*Node{node, e.Then.Tree(), e.Else.Tree()}, At: e.Pos.Offset, Start: e.Pos.Offset, End: e.EndPos.Offset}
}

func climb(left *Node, rest *[]*OpTerm, weakest int) *Node {
	for len(*rest) > 0 && bindings[(*rest)[0].Op] >= weakest {
		next := (*rest)[0]
		*rest = (*rest)[1:]
		right := climb(next.Term.tree(), rest, bindings[next.Op]+1)
		left = &Node{Op: next.Op, Args: []*Node{left, right}, At: next.Pos.Offset, Start: left.Start, End: right.End}
	}
	return left
}

func (t *Term) tree() *Node {
	var node *Node
	if t.Use != nil {
		node = t.Use.Tree()
	} else {
		node = t.Inner.Tree()
	}
	for i := len(t.Prefix) - 1; i >= 0; i-- {
		node = &Node{Op: t.Prefix[i], Args: []*Node{node}, At: t.Pos.Offset}
	}
	node.Start, node.End = t.Pos.Offset, t.EndPos.Offset
	return node
}

// Tree returns u as an expression.
func (u *Use) Tree() *Node {
	node := &Node{Use: u, At: u.Word.Pos.Offset}
	for _, arg := range u.Args {
		node.Args = append(node.Args, arg.Tree())
	}
	return node
}

// ArgumentNames returns u's arguments as written, with "" for any that is more than a name.
func (u *Use) ArgumentNames() []string {
	names := make([]string, len(u.Args))
	for i, arg := range u.Args {
		if w := arg.Tree().Plain(); w != nil {
			names[i] = w.Name
		}
	}
	return names
}

// Plain returns the word that n consists of, or nil if it is more than one word.
func (n *Node) Plain() *Word {
	if n.Use == nil || len(n.Args) > 0 {
		return nil
	}
	return n.Use.Word
}

// Conjuncts returns the operands of a chain of &&.
func (n *Node) Conjuncts() []*Node { return n.Joined("&&") }

// Joined returns the operands of a chain of one binary operator.
func (n *Node) Joined(op string) []*Node {
	if n.Op != op {
		return []*Node{n}
	}
	return append(n.Args[0].Joined(op), n.Args[1].Joined(op)...)
}

// Words calls visit with every word of n.
func (n *Node) Words(visit func(*Word)) {
	if n.Use != nil {
		visit(n.Use.Word)
	}
	for _, arg := range n.Args {
		arg.Words(visit)
	}
}

// Mentions yields each word of the file's names and strings, as often as it occurs.
func (f *File) Mentions(yield func(string) bool) {
	for _, token := range f.Tokens {
		if token.Type != nameToken && token.Type != stringToken {
			continue
		}
		for word := range strings.FieldsFuncSeq(token.Value, func(r rune) bool { return r > unicode.MaxASCII || !isWordByte(byte(r)) }) {
			if !yield(word) {
				return
			}
		}
	}
}
