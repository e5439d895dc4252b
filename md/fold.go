package md

// These constructors work out what is constant, so that a loop's body can
// ask about its type and only the branch that applies need make sense.

func unary(op string, x *Expr) *Expr {
	switch {
	case x.Op == Literal && op == "!":
		return boolLiteral(x.Value == 0)
	case x.Op == Literal && op == "-":
		return literal(x.Kind, -x.Value)
	case x.Op == Literal:
		return literal(x.Kind, ^x.Value)
	case x.Op == Unary && x.Text == op:
		return x.Args[0]
	}
	return &Expr{Op: Unary, Kind: x.Kind, Text: op, Args: []*Expr{x}}
}

func binary(op string, kind Kind, a, b *Expr) *Expr {
	if isLogical := op == "&&" || op == "||"; isLogical && a.Op == Literal {
		if (a.Value != 0) == (op == "&&") {
			return b
		}
		return a
	} else if isLogical && b.Op == Literal && (b.Value != 0) == (op == "&&") {
		return a
	} else if !isLogical && a.Op == Literal && b.Op == Literal {
		if a.Kind == Text {
			return boolLiteral((a.Text == b.Text) == (op == "=="))
		}
		return literal(kind, Arithmetic(op)(a.Value, b.Value))
	}
	return &Expr{Op: Binary, Kind: kind, Text: op, Args: []*Expr{a, b}}
}

func choice(condition, a, b *Expr) *Expr {
	switch {
	case condition.Op != Literal:
		return &Expr{Op: Choice, Kind: a.Kind, Args: []*Expr{condition, a, b}}
	case condition.Value != 0:
		return a
	}
	return b
}

// Arithmetic returns the meaning of a [Binary] operator other than && and ||. A comparison gives 1 or 0.
func Arithmetic(op string) func(a, b int64) int64 { return arithmetic[op] }

var arithmetic = map[string]func(a, b int64) int64{
	"+":  func(a, b int64) int64 { return a + b },
	"-":  func(a, b int64) int64 { return a - b },
	"*":  func(a, b int64) int64 { return a * b },
	"&":  func(a, b int64) int64 { return a & b },
	"|":  func(a, b int64) int64 { return a | b },
	"^":  func(a, b int64) int64 { return a ^ b },
	"<<": func(a, b int64) int64 { return a << uint64(b) },
	">>": func(a, b int64) int64 { return a >> uint64(b) },
	"==": func(a, b int64) int64 { return truth(a == b) },
	"!=": func(a, b int64) int64 { return truth(a != b) },
	"<":  func(a, b int64) int64 { return truth(a < b) },
	"<=": func(a, b int64) int64 { return truth(a <= b) },
	">":  func(a, b int64) int64 { return truth(a > b) },
	">=": func(a, b int64) int64 { return truth(a >= b) },
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
