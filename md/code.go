package md

import (
	"fmt"
	"go/token"
	"strconv"
	"strings"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/builtin"
)

// A Kind is the static type of an expression.
type Kind uint8

// The kinds. Those from Type to Site are small integers at run time.
const (
	Void Kind = iota
	Int
	Bool
	Operand
	List // of operands
	Text // only literals
	Type
	Class
	Flags
	ModeName
	RegisterName
	Site

	invalid // of an expression already reported
)

// String names the kind, for messages.
func (k Kind) String() string {
	return [...]string{"nothing", "int", "bool", "operand", "list", "text", "type", "class", "flags", "mode", "register", "site", "invalid"}[k]
}

// An Expr is a typed expression. [Expr.Operator] and [Expr.Builtin] say what its Text spells.
type Expr struct {
	Op      ExprOp
	Kind    Kind
	Value   int64    // of a Literal; 1 or 0 for a Bool
	Text    string   // a Literal of kind Text; the Go operator; the method of a Builtin
	Var     *Var     // of a Variable
	Routine *Routine // of a Call
	Args    []*Expr

	operator token.Token
	builtin  builtin.ID
}

// ExprOp is the form of an [Expr].
type ExprOp uint8

// The forms of expression.
const (
	Literal ExprOp = iota
	Variable
	Unary   // "!", "-" or "^"
	Binary  // as in Go; a shift's count is taken as unsigned
	Choice  // Args[0] ? Args[1] : Args[2]
	Builtin // a method of codegen.Gen
	Call
)

// A Var is a parameter or a local of a routine.
type Var struct {
	Name  string
	Kind  Kind
	Index int // in Routine.Vars
}

// A Stmt is a typed statement.
type Stmt struct {
	Op         StmtOp
	Pos        source.Pos
	Var        *Var
	Expr       *Expr
	Body, Else []*Stmt
}

// StmtOp is the form of a [Stmt].
type StmtOp uint8

// The forms of statement.
const (
	Do     StmtOp = iota // evaluate Expr
	Assign               // Var = Expr
	If                   // if Expr, Body, else Else
	Each                 // Body, for Var in the list Expr
)

// A Routine runs its Body, then has the value of Result, if there is one. No routine reaches itself.
type Routine struct {
	Name   string
	Pos    source.Pos
	Params int // the first Params of Vars
	Vars   []*Var
	Body   []*Stmt
	Result *Expr

	effects effects
}

// String returns a form in which two expressions that mean the same are mostly equal.
func (e *Expr) String() string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = arg.String()
	}
	switch e.Op {
	case Literal:
		if e.Kind == Text {
			return strconv.Quote(e.Text)
		}
		return strconv.FormatInt(e.Value, 10)
	case Variable:
		return e.Var.Name
	case Unary:
		return e.Text + args[0]
	case Binary:
		return fmt.Sprintf("(%s %s %s)", args[0], e.Text, args[1])
	case Choice:
		return fmt.Sprintf("(%s ? %s : %s)", args[0], args[1], args[2])
	case Call:
		return e.Routine.Name + "(" + strings.Join(args, ", ") + ")"
	}
	return "g." + e.Text + "(" + strings.Join(args, ", ") + ")"
}

func literal[N ~int | ~int32 | ~int64 | ~uint8 | ~uint32](kind Kind, value N) *Expr {
	return &Expr{Op: Literal, Kind: kind, Value: int64(value)}
}

func boolLiteral(b bool) *Expr {
	if b {
		return literal(Bool, 1)
	}
	return literal(Bool, 0)
}

func textLiteral(text string) *Expr { return &Expr{Op: Literal, Kind: Text, Text: text} }

func (v *Var) read() *Expr { return &Expr{Op: Variable, Kind: v.Kind, Var: v} }

var bad = &Expr{Kind: invalid}

// toAffix and fromAffix convert between a value and the operand that carries it on the stack.
func toAffix(e *Expr) *Expr {
	switch e.Kind {
	case Bool:
		return toAffix(choice(e, literal(Int, 1), literal(Int, 0)))
	case Int:
		return builtinCall(builtin.Constant, e)
	}
	return e
}

func fromAffix(e *Expr, kind Kind) *Expr {
	switch kind {
	case Bool:
		return binary(token.NEQ, Bool, fromAffix(e, Int), literal(Int, 0))
	case Int:
		return builtinCall(builtin.Value, e)
	}
	return e
}
