package md

import (
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// readable writes a condition much as an author would, with $1 for the affix on top of the stack, $2 below it, and so on.
func (c *checker) readable(e *Expr) string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.readable(arg)
	}
	switch e.Op {
	case Literal:
		return c.readableLiteral(e)
	case Unary:
		return strings.Replace(e.Text, "^", "~", 1) + args[0]
	case Binary:
		return "(" + args[0] + " " + e.Text + " " + args[1] + ")"
	case Choice:
		return "(" + args[0] + " ? " + args[1] + " : " + args[2] + ")"
	case Call:
		return e.Routine.Name + "(" + strings.Join(args, ", ") + ")"
	}
	if form, ok := builtinForms[e.Text]; ok && (e.Text != "Value" || c.Machine == nil) {
		for _, arg := range args {
			form = strings.Replace(form, "\x00", arg, 1)
		}
		return form
	}
	return builtinName(e.Text) + "(" + strings.Join(args, ", ") + ")"
}

// builtinForms spell the methods that have no name in the language; \x00 marks each argument.
var builtinForms = map[string]string{
	"Affix": "$\x00", "Ahead": "ahead", "Constant": "\x00", "Register": "\x00", "InRegister": "\x00", "Value": "\x00",
	"Same": "\x00 == \x00", "Equals": "\x00 == \x00", "IsMode": "\x00 is \x00", "InClass": "\x00 in \x00",
	"Within": "\x00 in \x00..\x00", "Quotient": "(\x00 / \x00)", "Remainder": "(\x00 % \x00)",
}

func builtinName(method string) string {
	for name, overloads := range builtins {
		for _, b := range overloads {
			if b.method == method {
				return name
			}
		}
	}
	return strings.ToLower(method)
}

func (c *checker) readableLiteral(e *Expr) string {
	switch e.Kind {
	case Class:
		return c.Machine.Classes[e.Value].Name
	case ModeName:
		return c.Machine.Modes[machine.ModeID(e.Value)].Name
	case RegisterName:
		return c.Machine.Registers[e.Value].Name
	case Type:
		return ir.Type(e.Value).String()
	}
	return e.String()
}
