// Package tree is checked C: types laid out for a target, names resolved, conversions explicit and constants folded.
package tree

import (
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/internal/floating"
	"github.com/affix/affix/ir/source"
)

// A Unit is one source file with all that it includes.
type Unit struct {
	Objects []*Object // those that are not automatic or literals, in order of first declaration
}

// A Class says how long an object lives and who can name it.
type Class uint8

// The classes.
const (
	Automatic Class = iota
	Static          // for the whole run; named in one unit at most
	External        // for the whole run; shared between units by name
)

// An Object is a variable, a function or an unnamed literal.
type Object struct {
	Name         string
	Pos          source.Pos
	Type         *Type
	Class        Class
	AddressTaken bool
	Constant     bool // never written, though its type is not const
	Section      string
	Interrupt    bool

	Defined   bool
	Tentative bool   // defined with no initialiser
	Inits     []Init // in order of offset; what they leave out is zero

	Params []*Object
	Body   *Stmt
}

// IsReadOnly reports whether nothing may change a variable.
func (o *Object) IsReadOnly() bool {
	return o.Constant || o.Type.Const && o.Type.Kind != Function && !o.Type.HasVolatile()
}

// Place puts o in a named section, as the declaration at pos asks.
func (o *Object) Place(pos source.Pos, section string) {
	if o.Section != "" && o.Section != section {
		Fail(pos, "%s cannot be in both the sections %q and %q", o.Name, o.Section, section)
	}
	o.Section = section
}

// Text returns the string at an offset in o, if o is an array of characters that cannot change.
func (o *Object) Text(offset int64) (text string, known bool) {
	if !o.Defined || o.Class == Automatic || !o.IsReadOnly() || o.Type.Kind != Array || o.Type.Elem.Kind != Char || offset < 0 {
		return "", false
	}
	var bytes []byte
	for _, init := range o.Inits {
		if init.Offset == offset && !init.Value.IsZero() {
			bytes, offset = append(bytes, byte(init.Value.Int)), offset+1
		}
	}
	return string(bytes), offset < o.Type.Length
}

// An Init gives a value to a scalar or a record within an object.
type Init struct {
	Offset int64  // in bytes; for a bit field, that of its record
	Bits   *Field // if it is a bit field
	Value  *Expr
}

// Extent returns the bits of the object that i sets.
func (i Init) Extent() (first, end int64) {
	if i.Bits != nil {
		return 8*i.Offset + i.Bits.First, 8*i.Offset + i.Bits.First + i.Bits.Width
	}
	return 8 * i.Offset, 8*i.Offset + i.Value.Type.Bits()
}

// A Form is the kind of an expression.
type Form uint8

// The forms, with the fields that each uses. A test is an expression of one of the forms Compare to Or, or a Const.
const (
	Const   Form = iota // Int or Float
	Var                 // Object
	Literal             // Object, which is initialised here
	Deref               // the memory at X; or, with Bits, a bit field of the record there
	Addr                // the address of X, plus Int bytes; X is a Var, a Literal or a record value
	Convert             // X as a Type
	Unary               // Op X
	Binary              // X Op Y; an offset that is added to a pointer is in bytes
	Compare             // X Op Y, as 0 or 1
	Not                 // of the test X
	And                 // of the tests X and Y
	Or                  // of the tests X and Y
	Choice              // the test X picks Y or Z
	Comma               // each of List
	Assign              // X = Y
	Update              // X = Y, where Y holds an Old
	Postfix             // an Update by the step Int, whose value is the old one
	Old                 // the value that the nearest Update is replacing
	Call                // of the pointer X, with the arguments List
	VaStart             // of the list at X
	VaArg               // from the list at X
)

// An Expr is an expression.
type Expr struct {
	Form    Form
	Op      ir.Op
	Calls   bool // it holds a Call
	Fixed   bool // a Deref that is part of a value, and so cannot be assigned to
	Type    *Type
	Pos     source.Pos
	X, Y, Z *Expr
	List    []*Expr
	Int     int64 // as Type.Wrap leaves it
	Float   floating.Number
	Object  *Object
	Bits    *Field
}

// IsTest reports whether e is an operator that gives 0 or 1.
func (e *Expr) IsTest() bool { return e.Form >= Compare && e.Form <= Or }

// IsZero reports whether e is the constant zero.
func (e *Expr) IsZero() bool { return e.Form == Const && e.Int == 0 && e.Float.IsZero() }

// StaticAddress recognises an address that the linker can work out.
func (e *Expr) StaticAddress() (object *Object, offset int64) {
	switch {
	case e.Form == Addr && e.X.Form == Var && e.X.Object.Class != Automatic:
		return e.X.Object, e.Int
	case e.Form == Convert && !e.Type.IsFloat() && e.Type.Size() == e.X.Type.Size():
		return e.X.StaticAddress()
	case e.Form == Binary && e.Y.Form == Const && (e.Op == ir.Add || e.Op == ir.Sub):
		if object, offset = e.X.StaticAddress(); e.Op == ir.Sub {
			return object, offset - e.Y.Int
		}
		return object, offset + e.Y.Int
	}
	return nil, 0
}

// IsStatic reports whether e can be initial data.
func (e *Expr) IsStatic() bool {
	object, _ := e.StaticAddress()
	return e.Form == Const || object != nil
}

// An Action is the kind of a statement.
type Action uint8

// The actions, with the fields that each uses.
const (
	Block      Action = iota // each of List
	Evaluate                 // Expr
	Initialise               // Object
	If                       // the test Expr, Body and perhaps Else
	Loop                     // Body, Continue, perhaps Step, the test Expr, Break; it starts at the test if TestFirst
	Switch                   // Expr, Cases, the default Label, Body, Break
	Place                    // Label
	Goto                     // Label
	Return                   // perhaps Expr
)

// A Stmt is a statement.
type Stmt struct {
	Action          Action
	Pos             source.Pos
	HasLabel        bool // a jump may enter it
	TestFirst       bool
	Expr, Step      *Expr
	Body, Else      *Stmt
	List            []*Stmt
	Object          *Object
	Label           *Label
	Break, Continue *Label
	Cases           []Case // in order of value
}

// A Label is a place in a function.
type Label struct{ Name string }

// A Case is where a switch goes for one value.
type Case struct {
	Value int64
	Label *Label
}

// Fail gives up on the program. The panic's value is a *[source.Error], which the front end's entry point returns.
func Fail(pos source.Pos, format string, args ...any) { panic(source.Errorf(pos, format, args...)) }
