package md

import (
	"iter"
	"maps"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md/internal/syntax"
)

// A global is a declared name that expressions can use. Instructions,
// nonterminals and rules each have names of their own.
type global struct {
	at      int
	value   *Expr // of a register, class, flag, mode or option
	fields  []field
	routine *namedRoutine
}

// A field is one part of an addressing mode.
type field uint8

const (
	offsetField field = iota
	baseField
	indexField
	scaleField
)

func didYouMean(name string, known ...iter.Seq[string]) string {
	return source.DidYouMean(name, func(yield func(string) bool) {
		for _, names := range known {
			for name := range names {
				if !yield(name) {
					return
				}
			}
		}
	})
}

func typeNames(yield func(string) bool) {
	for t := ir.Byte; t < ir.Ptr && yield(t.String()); t++ {
	}
}

func (c *checker) declare(name string, g *global) {
	_, isType := ir.TypeNamed(name)
	switch earlier := c.globals[name]; {
	case earlier != nil && earlier.at >= 0:
		c.errorf(g.at, "%s is already declared on %s", name, c.lineOf(earlier.at))
	case earlier != nil || isType && c.Machine != nil:
		c.errorf(g.at, "%s is built in, and cannot be declared", name)
	default:
		c.globals[name] = g
	}
}

// declared returns the number of a global of the given kind.
func (c *checker) declared(it *iteration, w *syntax.Word, kind Kind) (int64, bool) {
	name := c.name(it, w)
	if g := c.globals[name]; g != nil && g.value != nil && g.value.Kind == kind {
		return g.value.Value, true
	}
	c.errorf(w.Pos.Offset, "%s is not a %s%s", name, kind, didYouMean(name, c.globalsOf(kind)))
	return 0, false
}

func (c *checker) globalsOf(kind Kind) iter.Seq[string] {
	return func(yield func(string) bool) {
		for name := range maps.Keys(c.globals) {
			if v := c.globals[name].value; v != nil && v.Kind == kind && !yield(name) {
				return
			}
		}
	}
}

func (c *checker) register(it *iteration, w *syntax.Word) machine.Reg {
	r, _ := c.declared(it, w, RegisterName)
	return machine.Reg(r)
}

func (c *checker) class(it *iteration, w *syntax.Word) machine.ClassID {
	if g := c.globals[c.name(it, w)]; g != nil && g.value != nil && g.value.Kind == RegisterName {
		return c.classOfOne(machine.Reg(g.value.Value))
	}
	class, _ := c.declared(it, w, Class)
	return machine.ClassID(class)
}

// classOfOne lets a register stand wherever a class can.
func (c *checker) classOfOne(r machine.Reg) machine.ClassID {
	register := &c.Machine.Registers[r]
	for id, class := range c.Machine.Classes {
		if class.Name == register.Name {
			return machine.ClassID(id)
		}
	}
	c.Machine.Classes = append(c.Machine.Classes, machine.Class{Name: register.Name, Registers: []machine.Reg{r}, Units: register.Units})
	return machine.ClassID(len(c.Machine.Classes) - 1)
}

// registers reads a list of registers and classes.
func (c *checker) registers(it *iteration, words []*syntax.Word) (list []machine.Reg, units machine.Units) {
	for _, w := range words {
		if g := c.globals[c.name(it, w)]; g != nil && g.value != nil && g.value.Kind == Class {
			list = append(list, c.Machine.Classes[g.value.Value].Registers...)
		} else {
			list = append(list, c.register(it, w))
		}
		if len(list) > 4*machine.MaxUnits {
			c.errorf(w.Pos.Offset, "a list may have at most %d registers", 4*machine.MaxUnits)
			return nil, 0
		}
	}
	for _, r := range list {
		units |= c.Machine.Registers[r].Units
	}
	return list, units
}

// typeNamed returns one of the IR's types, which need not be declared yet.
func (c *checker) typeNamed(name string, at int) ir.Type {
	t, ok := ir.TypeNamed(name)
	if !ok || t == ir.Ptr {
		c.errorf(at, "%s is not a type%s", name, didYouMean(name, typeNames))
		return ir.Byte
	}
	return t
}
