package md

import (
	"cmp"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/builtin"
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
	b := &builtins[e.Builtin()]
	switch {
	case e.builtin == builtin.Value && c.Machine == nil:
		return args[0]
	case b.form == "":
		return cmp.Or(b.name, strings.ToLower(b.method)) + "(" + strings.Join(args, ", ") + ")"
	}
	var text strings.Builder
	for i, part := range strings.Split(b.form, "_") {
		if i > 0 {
			text.WriteString(args[i-1])
		}
		text.WriteString(part)
	}
	return text.String()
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
