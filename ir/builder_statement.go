package ir

import "github.com/affix/affix/ir/source"

// A FuncBuilder adds locals, labels and statements to one function, and makes the
// expressions for them. It inserts no conversions: operands must have the right types.
type FuncBuilder struct {
	builder        *Builder
	symbol         SymbolID
	function       *Function
	locals, labels namespace
	stack          []*expr
}

// A Target is a label of the function that made it.
type Target struct {
	owner *FuncBuilder
	id    LabelID
}

// Symbol returns the function that is being built.
func (f *FuncBuilder) Symbol() SymbolID { return f.symbol }

// At is [Builder.At].
func (f *FuncBuilder) At(pos source.Pos) { f.builder.At(pos) }

// Param returns parameter i, counted from 0, as a place.
func (f *FuncBuilder) Param(i int) Expr {
	if !within(int64(i), f.function.Params) {
		return f.fail("there is no parameter %d", i)
	}
	return f.local(i)
}

// Var adds a scalar local and returns it as a place.
// The name is a hint: it is changed as needed to be legal and unique.
func (f *FuncBuilder) Var(name string, t Type) Expr { return f.Declare(name, Scalar(t)) }

// Declare adds any local. It returns a scalar as a place, and an array as its address.
func (f *FuncBuilder) Declare(name string, storage Storage) Expr {
	f.function.Locals = append(f.function.Locals, Variable{f.locals.fresh(name, "t"), storage})
	return f.local(len(f.function.Locals) - 1)
}

func (f *FuncBuilder) local(id int) Expr {
	local := f.function.Locals[id]
	if local.Array {
		return f.node(Token{Op: LocalAddr, Type: Ptr, Value: int64(id)})
	}
	return f.node(Token{Op: Local, Type: local.Type, Volatile: local.Volatile, Value: int64(id)})
}

// NewLabel returns a label for [FuncBuilder.Label] to place. The name is a hint.
func (f *FuncBuilder) NewLabel(name string) Target {
	f.function.Labels = append(f.function.Labels, f.labels.fresh(name, "L"))
	return Target{f, LabelID(len(f.function.Labels) - 1)}
}

func (f *FuncBuilder) target(op Op, label Target) Expr {
	if label.owner != f {
		return f.fail("this label does not come from this function's NewLabel")
	}
	return f.node(Token{Op: op, Value: int64(label.id)})
}

// Label places a label before the next statement.
func (f *FuncBuilder) Label(label Target) { f.emit(f.target(Label, label)) }

// Assign stores a value in a place: a variable or a load.
func (f *FuncBuilder) Assign(place, value Expr) {
	f.emit(f.node(Token{Op: Assign, Type: place.Type()}, place, value))
}

// Do evaluates a call and drops its result.
func (f *FuncBuilder) Do(call Expr) { f.emit(call) }

// Goto jumps to a label.
func (f *FuncBuilder) Goto(label Target) {
	f.emit(f.node(Token{Op: Goto}, f.target(LabelRef, label)))
}

// Branch jumps to a label if the relation op, from Eq to GeU, holds between x and y.
func (f *FuncBuilder) Branch(op Op, x, y Expr, label Target) {
	if !op.IsBranch() {
		f.fail("%s is not a comparison", op)
	}
	f.emit(f.node(Token{Op: op, Type: x.Type()}, x, y, f.target(LabelRef, label)))
}

// Switch jumps to table[index], or to otherwise if the unsigned index is past the table.
func (f *FuncBuilder) Switch(index Expr, otherwise Target, table ...Target) {
	if len(table) == 0 {
		f.fail("a switch needs at least one label in its table")
	}
	operands := []Expr{index, f.target(LabelRef, otherwise)}
	for _, label := range table {
		operands = append(operands, f.target(LabelRef, label))
	}
	f.emit(f.node(Token{Op: Switch, Type: index.Type(), Value: int64(len(table))}, operands...))
}

// Return leaves the function with a value.
func (f *FuncBuilder) Return(value Expr) {
	f.emit(f.node(Token{Op: Return, Type: value.Type()}, value))
}

// ReturnVoid leaves a function that has no result.
func (f *FuncBuilder) ReturnVoid() { f.emit(f.node(Token{Op: Return})) }

// VaStart sets the list at an address, [VaListPointers] pointers long, to the first variable argument.
func (f *FuncBuilder) VaStart(list Expr) { f.emit(f.node(Token{Op: VaStart, Type: Ptr}, list)) }

// VaArg moves the next variable argument of a list into a scalar local.
func (f *FuncBuilder) VaArg(local, list Expr) {
	f.emit(f.node(Token{Op: VaArg, Type: local.Type()}, local, list))
}

// emit writes out a statement in prefix order.
func (f *FuncBuilder) emit(statement Expr) {
	if !f.owns(statement) || f.builder.err != nil {
		return
	}
	function, pos := f.function, f.builder.pos
	if len(function.Body) > maxTokens {
		f.fail("this function has more than %d tokens", maxTokens)
		return
	}
	if pos != function.PosOf(len(function.Body)) {
		function.Origins = append(function.Origins, Origin{int32(len(function.Body)), pos})
	}
	for f.stack = append(f.stack, statement.node); len(f.stack) > 0; {
		e := f.stack[len(f.stack)-1]
		f.stack = f.stack[:len(f.stack)-1]
		function.Body = append(function.Body, e.token)
		for i := len(e.operands) - 1; i >= 0; i-- {
			f.stack = append(f.stack, e.operands[i].node)
		}
	}
}
