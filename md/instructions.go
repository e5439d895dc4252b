package md

import (
	"maps"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

type instructionInfo struct {
	id machine.InstructionID
	declaration
}

func (c *checker) declareInstruction(d declaration) {
	instruction := machine.Instruction{Cost: 1}
	for _, param := range d.Instruction.Params {
		instruction.Operands = append(instruction.Operands, c.role(d.loop, param))
	}
	if c.instructions == nil {
		c.instructions = map[string]instructionInfo{}
	}
	for _, w := range d.Instruction.Names {
		instruction.Name = c.name(d.loop, w)
		if earlier, ok := c.instructions[instruction.Name]; ok {
			c.errorf(w.Pos.Offset, "instruction %s is already declared on %s", instruction.Name, c.LineOf(c.Instructions[earlier.id].Pos))
			continue
		}
		c.instructions[instruction.Name] = instructionInfo{machine.InstructionID(len(c.Instructions)), d}
		c.Machine.Instructions = append(c.Machine.Instructions, instruction)
		c.Instructions = append(c.Instructions, Instruction{Pos: c.File.At(w.Pos.Offset)})
	}
}

func (c *checker) role(it *iteration, param *syntax.Param) (role machine.Role) {
	words := []string{"out", "inout", "inline"}
	for _, trait := range param.Traits {
		name := c.name(it, trait)
		switch t, isType := ir.TypeNamed(name); {
		case isType && t != ir.Ptr:
			role.Type = t
		case name == "inline":
			role.Inline = true
		case slices.Contains(words, name):
			role.Written = true
		default:
			c.errorf(trait.Pos.Offset, "%s is not out, inout, inline or a type%s", name, didYouMean(name, slices.Values(words), typeNames))
		}
	}
	return role
}

func (c *checker) checkInstructions() {
	for id := range c.Instructions {
		instruction, code := &c.Machine.Instructions[id], &c.Instructions[id]
		d := c.instructions[instruction.Name].declaration
		for _, trait := range d.Instruction.Traits {
			c.readTrait(d, trait, instruction, code)
		}
		if code.Size == nil {
			c.errorf(d.Pos.Offset, "instruction %s needs a size: its bytes, not counting those of its operands' modes", instruction.Name)
		}
		if block := d.Instruction.Lengthen; block != nil {
			if !instruction.Limited {
				c.errorf(block.Pos.Offset, "this replaces a branch that is out of reach, but %s declares no reach", instruction.Name)
			}
			s := c.instructionScope(d, instruction, "the replacement for a far branch", emits|late)
			s.routine.Body = s.block(block)
			code.Lengthen = s.routine
		}
	}
}

func (c *checker) readTrait(d declaration, trait *syntax.Trait, instruction *machine.Instruction, code *Instruction) {
	s := c.instructionScope(d, instruction, "an instruction's declaration", late)
	flags := map[string]func(){
		"keeps":  func() { instruction.Effect = machine.KeepsFlags },
		"spoils": func() { instruction.Effect = machine.SetsFlags },
		"copies": func() { instruction.Copies = true },
		"jumps":  func() { instruction.Jumps = true },
	}
	switch {
	case trait.Spelling != nil:
		s.routine.Body = s.spelling(trait.Spelling)
		code.Spell = s.routine
	case trait.Key == "size":
		code.Size = s.returning(trait.Value.Tree(), Int)
	case trait.Key == "cost":
		instruction.Cost = s.constant(trait.Value.Tree(), Int)
	case trait.Key == "sets":
		instruction.Effect, instruction.Flags = machine.SetsFlags, machine.Flags(s.constant(trait.Value.Tree(), Flags))
	case trait.Key == "reach":
		bounds := trait.Value.Tree()
		if bounds.Op != ".." {
			c.errorf(bounds.At, "expected a range of bytes from the instruction's start, such as -126..129")
			return
		}
		instruction.Limited, instruction.Back, instruction.Forward = true, s.constant(bounds.Args[0], Int), s.constant(bounds.Args[1], Int)
	case flags[trait.Flag] != nil:
		flags[trait.Flag]()
	default:
		c.errorf(trait.Pos.Offset, "%s is not a trait of instructions%s", trait.Flag,
			didYouMean(trait.Flag, maps.Keys(flags), slices.Values([]string{"size", "cost", "sets", "reach", "spelled", "instruction"})))
	}
}

func (c *checker) instructionScope(d declaration, instruction *machine.Instruction, place string, allowed effects) *scope {
	s := c.newScope(d, instruction.Name, place, allowed)
	s.isInstruction = true
	for i, param := range d.Instruction.Params {
		s.addParam(c.name(d.loop, param.Name), Operand, param.Name.Pos.Offset)
		s.inline = append(s.inline, instruction.Operands[i].Inline)
	}
	return s
}

func (s *scope) emit(statement *syntax.Statement) *Expr {
	emit := statement.Emit
	name, at := s.word(s.loop, emit.Name).text, emit.Name.Pos.Offset
	info, ok := s.instructions[name]
	if !ok {
		s.errorf(at, "no instruction %s is declared%s", name, didYouMean(name, maps.Keys(s.instructions)))
		return bad
	}
	if want := len(s.Machine.Instructions[info.id].Operands); want != len(emit.Args) {
		s.errorf(at, "instruction %s takes %s, not %d", name, plural(want, "operand"), len(emit.Args))
		return bad
	}
	args := []*Expr{literal(Site, len(s.Machine.Sites))}
	s.Machine.Sites = append(s.Machine.Sites, machine.Site{Instruction: info.id, File: s.FileOf(s.File.At(at)), Line: int32(s.File.At(at).Line())})
	for _, arg := range emit.Args {
		args = append(args, s.emitted(arg.Tree()))
	}
	return s.apply(builtin.Emit, "emit", statement.Pos.Offset, args...)
}
