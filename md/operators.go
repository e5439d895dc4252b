package md

import (
	"go/token"
	"slices"
)

// operatorSpelled returns the operator with a spelling, which is Go's.
func operatorSpelled(text string) token.Token {
	i := slices.IndexFunc(allOperators, func(op token.Token) bool { return op.String() == text })
	if i < 0 {
		return token.ILLEGAL
	}
	return allOperators[i]
}

var allOperators = []token.Token{
	token.NOT, token.LAND, token.LOR, token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ,
	token.ADD, token.SUB, token.MUL, token.QUO, token.REM, token.AND, token.OR, token.XOR, token.SHL, token.SHR,
}

// Operator returns the operator of a [Unary] or [Binary] expression, and [token.ILLEGAL] for any other.
func (e *Expr) Operator() token.Token {
	switch {
	case e.Op != Unary && e.Op != Binary:
		return token.ILLEGAL
	case e.operator.String() == e.Text:
		return e.operator
	}
	return operatorSpelled(e.Text) // a program has made or edited the expression by its exported fields
}

// Arithmetic returns the meaning of a [Binary] operator other than && and ||. A comparison gives 1 or 0.
func Arithmetic(op string) func(a, b int64) int64 { return arithmetic[operatorSpelled(op)] }

var arithmetic = map[token.Token]func(a, b int64) int64{
	token.ADD: func(a, b int64) int64 { return a + b },
	token.SUB: func(a, b int64) int64 { return a - b },
	token.MUL: func(a, b int64) int64 { return a * b },
	token.AND: func(a, b int64) int64 { return a & b },
	token.OR:  func(a, b int64) int64 { return a | b },
	token.XOR: func(a, b int64) int64 { return a ^ b },
	token.SHL: func(a, b int64) int64 { return a << uint64(b) },
	token.SHR: func(a, b int64) int64 { return a >> uint64(b) },
	token.EQL: func(a, b int64) int64 { return truth(a == b) },
	token.NEQ: func(a, b int64) int64 { return truth(a != b) },
	token.LSS: func(a, b int64) int64 { return truth(a < b) },
	token.LEQ: func(a, b int64) int64 { return truth(a <= b) },
	token.GTR: func(a, b int64) int64 { return truth(a > b) },
	token.GEQ: func(a, b int64) int64 { return truth(a >= b) },
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
