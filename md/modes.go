package md

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

func (c *checker) declareBuiltInModes() {
	for id, name := range [machine.FirstDeclaredMode]string{"missing", "register", "constant", "label", "memory"} {
		c.Machine.Modes = append(c.Machine.Modes, machine.Mode{Name: name})
		if id := machine.ModeID(id); id != machine.NoMode && id != machine.UnparsedMode {
			c.globals[name] = &global{at: -1, value: literal(ModeName, id)}
		}
	}
}

// fieldKinds are what a field may be, if not a register of some class.
var fieldKinds = []string{"constant", "register", "int"}

// declareMode adds a mode, unless it gives the spelling and size of a built-in one.
func (c *checker) declareMode(d declaration) {
	signature := d.Mode.Signature
	name, at := c.name(d.loop, signature.Name), signature.Name.Pos.Offset
	if g := c.globals[name]; g != nil && g.at < 0 {
		if g.at = at; len(signature.Params) > 1 || d.Mode.Steps || d.Mode.Then != nil {
			c.errorf(at, "mode %s has one field, the operand itself, and does not step", name)
		} else if name == "register" && d.Mode.Spelling != nil {
			c.errorf(at, "registers are spelled by their declarations and the syntax block")
		}
		return
	}
	if d.Mode.Spelling == nil {
		c.errorf(at, "mode %s needs a spelling, in quotes", name)
	}
	if len(c.Machine.Modes) == math.MaxUint8 {
		c.errorf(at, "the machine has too many modes")
		return
	}
	g := &global{at: at, value: literal(ModeName, len(c.Machine.Modes))}
	mode := machine.Mode{Name: name, Steps: d.Mode.Steps || d.Mode.Then != nil}
	for _, param := range signature.Params {
		f, register := offsetField, machine.Field{}
		for _, trait := range param.Traits {
			if class := c.globals[c.name(d.loop, trait)]; class != nil && class.value != nil && class.value.Kind == Class &&
				!slices.Contains(fieldKinds, c.name(d.loop, trait)) {
				f, register = baseField, machine.Field{HasClass: true, Class: machine.ClassID(class.value.Value)}
				continue
			}
			if kind := slices.Index(fieldKinds, c.name(d.loop, trait)); kind >= 0 {
				f = [...]field{offsetField, baseField, scaleField}[kind]
			} else {
				c.errorf(trait.Pos.Offset, "expected one of constant, register, int, or a class, and %s is none", c.name(d.loop, trait))
				f = baseField
			}
		}
		if f == baseField && slices.Contains(g.fields, f) {
			f = indexField
		}
		if slices.Contains(g.fields, f) {
			c.errorf(param.Name.Pos.Offset, "a mode may have one constant, two registers and one int")
		}
		if g.fields = append(g.fields, f); register.HasClass {
			mode.Fields[f-baseField] = register
		}
	}
	c.declare(name, g)
	c.Machine.Modes = append(c.Machine.Modes, mode)
}

func (c *checker) checkModes() {
	c.Modes = make([]Mode, len(c.Machine.Modes))
	for _, d := range c.declarations {
		if d.Mode == nil {
			continue
		}
		g := c.globals[c.name(d.loop, d.Mode.Signature.Name)]
		id := machine.ModeID(g.value.Value)
		if d.Mode.Spelling != nil {
			s := c.modeScope(d, g, "the spelling of a mode", late)
			s.routine.Body = s.spelling(d.Mode.Spelling)
			c.Modes[id].Spell = s.routine
		}
		if d.Mode.Size != nil {
			c.Modes[id].Size = c.modeScope(d, g, "the size of a mode", late).returning(d.Mode.Size.Tree(), Int)
		}
		if d.Mode.Then != nil {
			c.Modes[id].Then = c.modeScope(d, g, "what follows a step", 0).returning(d.Mode.Then.Tree(), Operand)
		}
	}
}

// modeScope names the operand `this`, and its fields as the mode declares them.
func (c *checker) modeScope(d declaration, mode *global, place string, allowed effects) *scope {
	s := c.newScope(d, c.name(d.loop, d.Mode.Signature.Name), place, allowed)
	this := s.addParam("this", Operand, d.Pos.Offset).read()
	for i, param := range d.Mode.Signature.Params {
		value := this
		if mode.fields != nil {
			value = builtinCall([...]builtin.ID{builtin.Offset, builtin.Base, builtin.Index, builtin.Scale}[mode.fields[i]], this)
		}
		s.aliases[c.name(d.loop, param.Name)] = alias{value: value}
	}
	return s
}

// address checks the use of a mode as a function.
func (s *scope) address(node *syntax.Node, name string, mode *global) *Expr {
	if len(node.Args) != len(mode.fields) {
		s.errorf(node.At, "mode %s has %s, not %d", name, plural(len(mode.fields), "field"), len(node.Args))
		return bad
	}
	zero := toAffix(literal(Int, 0))
	args := []*Expr{mode.value, zero, zero, zero, literal(Int, 0)}
	for i, f := range mode.fields {
		switch f {
		case scaleField:
			args[1+f] = s.typed(node.Args[i], Int)
		case offsetField:
			args[1+f] = s.typed(node.Args[i], Operand)
		default:
			// A field with a class loads what it is given.
			hasClass := s.Machine.Modes[mode.value.Value].Fields[f-baseField].HasClass
			if args[1+f] = s.typed(node.Args[i], Operand); !hasClass && args[1+f].builtin != builtin.Register {
				args[1+f] = builtinCall(builtin.InRegister, args[1+f])
			}
		}
	}
	return builtinCall(builtin.Address, args...)
}

// spelling turns templates into statements that print.
func (s *scope) spelling(spelling *syntax.Spelling) []*Stmt {
	templates := []*syntax.Word{spelling.First}
	for _, alternative := range spelling.Rest {
		templates = append(templates, alternative.Otherwise)
	}
	body := s.printing(templates[len(templates)-1])
	for i, alternative := range slices.Backward(spelling.Rest) {
		body = ifStmt(s.typed(alternative.Condition.Tree(), Bool), s.printing(templates[i]), body)
	}
	return body
}

// printing reads a template, in which {expression} prints a value and {{ and }} print braces.
func (s *scope) printing(template *syntax.Word) (body []*Stmt) {
	if template.Quoted == "" {
		s.errorf(template.Pos.Offset, "expected a spelling in quotes")
		return nil
	}
	var text strings.Builder
	flush := func() {
		if unquoted, _ := strconv.Unquote(`"` + text.String() + `"`); unquoted != "" {
			body = append(body, &Stmt{Expr: builtinCall(builtin.PrintText, textLiteral(unquoted))})
		}
		text.Reset()
	}
	raw, start := template.Quoted[1:len(template.Quoted)-1], template.Pos.Offset+1
	for i := 0; i < len(raw); i++ {
		if strings.HasPrefix(raw[i:], "{{") || strings.HasPrefix(raw[i:], "}}") {
			i++
		} else if raw[i] == '{' {
			length := strings.IndexByte(raw[i:], '}')
			if length < 0 {
				s.errorf(start+i, "this { is never closed; write {{ for a brace")
				return nil
			}
			flush()
			body = append(body, &Stmt{Expr: s.printed(start+i+1, start+i+length)})
			i += length
			continue
		}
		text.WriteByte(raw[i])
	}
	flush()
	return body
}

func (s *scope) printed(from, to int) *Expr {
	inner := s.File.Text(from, to)
	if value, ok := s.loop.lookup(inner); ok {
		return builtinCall(builtin.PrintText, textLiteral(value.text))
	} else if o := s.optionNamed(inner); o != nil && o.kind != numberOption {
		return builtinCall(builtin.PrintText, textLiteral(o.Value))
	}
	parsed := s.templates[from]
	if parsed == nil {
		var err error
		if parsed, err = s.parseTemplate(from, to); err != nil {
			return bad
		}
	}
	switch value := s.expr(parsed.Tree()); {
	case value.Kind == Int:
		return builtinCall(builtin.PrintInt, value)
	case s.isInstruction && value.Op == Variable && !s.inline[value.Var.Index]:
		return builtinCall(builtin.PrintOperand, value)
	default:
		return builtinCall(builtin.PrintBare, s.convert(value, Operand, from))
	}
}

func (c *checker) parseTemplate(from, to int) (*syntax.Expr, error) {
	parsed, err := c.File.ParseExpr(from, to)
	if err != nil {
		return nil, c.errorf(c.File.Offset(err.Pos), "%s", err.Message)
	}
	c.templates[from] = parsed
	return parsed, nil
}
