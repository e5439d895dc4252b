package md

import (
	"maps"

	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

// block checks statements. A label can be used anywhere in the block that places it.
func (s *scope) block(block *syntax.Block) (body []*Stmt) {
	if block == nil {
		return nil
	}
	var labels []*Var
	for _, statement := range block.Statements {
		if statement.Named == nil || !statement.Named.IsLabel {
			continue
		}
		name, at := s.name(s.loop, statement.Named.Use.Word), statement.Pos.Offset
		if _, isAffix := s.aliases[name]; isAffix || s.vars[name] != nil {
			s.errorf(at, "the name %s is taken, and cannot be a label", name)
		}
		if s.Machine == nil {
			s.errorf(at, "only a machine's actions have labels")
		}
		v := s.addVar(name, Operand, at)
		s.assigned[v], s.labels[v] = true, true
		labels = append(labels, v)
		body = append(body, &Stmt{Op: Assign, Pos: s.File.At(at), Var: v, Expr: builtinCall(builtin.NewLabel)})
	}
	for _, statement := range block.Statements {
		for _, checked := range s.statement(statement) {
			if !checked.Pos.IsValid() {
				checked.Pos = s.File.At(statement.Pos.Offset)
			}
			body = append(body, checked)
		}
	}
	for _, v := range labels {
		delete(s.vars, v.Name)
	}
	return body
}

func (s *scope) statement(statement *syntax.Statement) []*Stmt {
	at := statement.Pos.Offset
	switch command := statement.Named; {
	case statement.Emit != nil:
		return []*Stmt{{Expr: s.emit(statement)}}
	case statement.If != nil:
		if len(statement.If.Branches) > maxBranches {
			s.giveUp(at, "an if may have at most %d branches", maxBranches)
		}
		return s.branches(statement.If.Branches, statement.If.Else)
	case statement.Each != nil:
		if bounds, downward := s.countedRange(statement.Each.List.Tree()); bounds != nil {
			return s.counted(statement.Each, bounds, downward)
		}
		s.involve(loops, "this", at)
		return s.each(statement.Each)
	case command.IsLabel:
		return []*Stmt{{Expr: s.apply(builtin.Place, "a label", at, s.expr(command.Use.Tree()))}}
	case command.Value != nil:
		return s.assignment(command, at)
	}
	call := s.expr(statement.Named.Use.Tree())
	if call.Kind != Void && call.Kind != invalid {
		s.errorf(at, "this gives a value of kind %s that is not used", call.Kind)
	}
	return []*Stmt{{Expr: call}}
}

// assignment declares a variable the first time, with the kind of its value.
func (s *scope) assignment(command *syntax.Command, at int) []*Stmt {
	name, node := s.name(s.loop, command.Use.Word), command.Value.Tree()
	if command.Use.Args != nil {
		s.errorf(at, "only a name can be assigned to")
	}
	value := s.expr(node)
	if s.vars[name] == nil && s.aliases[name].value != nil {
		s.lookUp(name, at)
	}
	v := s.vars[name]
	if v == nil {
		if value.Kind == Void || value.Kind == Text || value.Kind == List || value.Kind == ModeName {
			s.errorf(node.At, "a variable cannot hold a value of kind %s", value.Kind)
			value = bad
		}
		v = s.addVar(name, value.Kind, at)
	}
	if s.labels[v] {
		s.errorf(at, "%s is a label, and cannot be assigned to", name)
	}
	if _, counts := s.counters[v]; counts {
		s.errorf(at, "%s counts the turns of a loop, and cannot be assigned to", name)
	}
	s.assigned[v] = true
	return []*Stmt{{Op: Assign, Var: v, Expr: s.convert(value, v.Kind, node.At)}}
}

func (s *scope) branches(branches []*syntax.Branch, otherwise *syntax.Block) []*Stmt {
	if len(branches) == 0 {
		return s.block(otherwise)
	}
	condition := s.typed(branches[0].Condition.Tree(), Bool)
	if condition.Op == Literal && condition.Kind == Bool {
		if condition.Value != 0 {
			return s.block(branches[0].Body)
		}
		return s.branches(branches[1:], otherwise)
	}
	before := maps.Clone(s.assigned)
	body := s.block(branches[0].Body)
	afterBody := s.assigned
	s.assigned = before
	rest := s.branches(branches[1:], otherwise)
	maps.DeleteFunc(s.assigned, func(v *Var, _ bool) bool { return !afterBody[v] })
	return ifStmt(condition, body, rest)
}

func ifStmt(condition *Expr, body, otherwise []*Stmt) []*Stmt {
	return []*Stmt{{Op: If, Expr: condition, Body: body, Else: otherwise}}
}

func (s *scope) each(each *syntax.Each) []*Stmt {
	list := s.typed(each.List.Tree(), List)
	v, body := s.loopBody(each, Operand, func(*Var) { s.inLoop = true })
	s.inLoop = false
	return []*Stmt{{Op: Each, Var: v, Expr: list, Body: body}}
}

// loopBody declares a loop's variable, shows it to enter, and checks the body, which may never run.
func (s *scope) loopBody(each *syntax.Each, kind Kind, enter func(*Var)) (*Var, []*Stmt) {
	name := s.name(s.loop, each.Variable)
	before, shadowed := maps.Clone(s.assigned), s.vars[name]
	v := s.addVar(name, kind, each.Variable.Pos.Offset)
	s.assigned[v] = true
	enter(v)
	body := s.block(each.Body)
	s.assigned = before
	if delete(s.vars, name); shadowed != nil {
		s.vars[name] = shadowed
	}
	return v, body
}
