package check

import (
	"cmp"
	"slices"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// A function is the state of the body that is being checked.
type function struct {
	object *tree.Object
	labels map[string]*tree.Label
	placed map[*tree.Label]bool
	jumps
}

// jumps is where break, continue and case belong.
type jumps struct {
	breakTo, continueTo *tree.Label
	selection           *tree.Stmt
	cases               map[int64]bool
}

func (c *checker) functionBody(object *tree.Object, n *cc.CompoundStatement) {
	c.function = &function{object: object, labels: map[string]*tree.Label{}, placed: map[*tree.Label]bool{}}
	object.Body = block(append(c.scope.lengths, c.items(n))...)
	object.Body.Pos = c.pos(n.Token2)
	c.function = nil
}

func block(list ...*tree.Stmt) *tree.Stmt {
	return &tree.Stmt{List: list, HasLabel: slices.ContainsFunc(list, func(s *tree.Stmt) bool { return s.HasLabel })}
}

func (c *checker) items(n *cc.CompoundStatement) *tree.Stmt {
	var list []*tree.Stmt
	for items := n.BlockItemList; items != nil; items = items.BlockItemList {
		switch item := items.BlockItem; item.Case {
		case cc.BlockItemDecl:
			list = append(list, c.declaration(item.Declaration)...)
		case cc.BlockItemStmt:
			list = append(list, c.statement(item.Statement))
		case cc.BlockItemLabel:
			c.refuse(item.LabelDeclaration.Token, "local labels are")
		default:
			c.refuse(item.CompoundStatement.Token, "nested functions are")
		}
	}
	return block(list...)
}

func (c *checker) statement(n *cc.Statement) *tree.Stmt {
	switch n.Case {
	case cc.StatementLabeled:
		return block(c.label(n.LabeledStatement), c.statement(n.LabeledStatement.Statement))
	case cc.StatementExpr:
		return c.evaluation(n.ExpressionStatement.ExpressionList)
	case cc.StatementJump:
		return c.jump(n.JumpStatement)
	case cc.StatementAsm:
		c.refuse(n.AsmStatement.Asm.Token, "inline assembly is")
	}
	c.enter()
	defer c.leave()
	switch {
	case n.Case == cc.StatementCompound:
		return c.items(n.CompoundStatement)
	case n.Case == cc.StatementIteration:
		return c.loop(n.IterationStatement)
	case n.SelectionStatement.Case == cc.SelectionStatementSwitch:
		return c.selection(n.SelectionStatement)
	}
	return c.conditional(n.SelectionStatement)
}

func (c *checker) evaluation(n cc.ExpressionNode) *tree.Stmt {
	if n == nil {
		return block()
	}
	c.needNoDeclaration(n)
	return &tree.Stmt{Action: tree.Evaluate, Pos: c.pos(n), Expr: c.value(n)}
}

func (c *checker) conditional(n *cc.SelectionStatement) *tree.Stmt {
	s := &tree.Stmt{Action: tree.If, Pos: c.pos(n.Token), Expr: c.test(c.value(n.ExpressionList)), Body: c.statement(n.Statement)}
	if s.HasLabel = s.Body.HasLabel; n.Statement2 != nil {
		s.Else = c.statement(n.Statement2)
		s.HasLabel = s.HasLabel || s.Else.HasLabel
	}
	return s
}

func (c *checker) loop(n *cc.IterationStatement) *tree.Stmt {
	s := &tree.Stmt{Action: tree.Loop, Pos: c.pos(n.Token), Break: &tree.Label{Name: "break"}, Continue: &tree.Label{Name: "continue"}}
	var before []*tree.Stmt
	condition, step := n.ExpressionList, n.ExpressionList2
	switch n.Case {
	case cc.IterationStatementFor:
		before, condition, step = append(before, c.evaluation(n.ExpressionList)), n.ExpressionList2, n.ExpressionList3
	case cc.IterationStatementForDecl:
		before = c.declaration(n.Declaration)
	}
	if s.Expr = integer(s.Pos, c.types.Int, 1); condition != nil {
		s.Expr = c.test(c.value(condition))
	}
	if step != nil {
		s.Step = c.value(step)
	}
	s.TestFirst = n.Case != cc.IterationStatementDo && !holdsAfter(before, s.Expr)
	outer := c.function.jumps
	c.function.breakTo, c.function.continueTo = s.Break, s.Continue
	s.Body = c.statement(n.Statement)
	c.function.jumps, s.HasLabel = outer, s.Body.HasLabel
	return block(append(before, s)...)
}

// holdsAfter recognises a loop that must be entered, such as for (i = 0; i < 10; ...).
func holdsAfter(before []*tree.Stmt, test *tree.Expr) bool {
	if test.Form == tree.Const {
		return !test.IsZero()
	}
	if len(before) == 0 || test.Form != tree.Compare || test.X.Form != tree.Var || test.Y.Form != tree.Const || test.X.Object.Type.Volatile {
		return false
	}
	var start *tree.Expr
	switch last := before[len(before)-1]; {
	case last.Object == test.X.Object:
		start = last.Object.Inits[0].Value
	case last.Expr != nil && last.Expr.Form == tree.Assign && last.Expr.X.Object == test.X.Object:
		start = last.Expr.Y
	}
	return start != nil && start.Form == tree.Const && holds(test.Op, start, test.Y)
}

func (c *checker) selection(n *cc.SelectionStatement) *tree.Stmt {
	s := &tree.Stmt{Action: tree.Switch, Pos: c.pos(n.Token), Expr: c.promote(c.value(n.ExpressionList)), Break: &tree.Label{Name: "break"}}
	if !s.Expr.Type.IsInteger() {
		tree.Fail(s.Expr.Pos, "a switch needs an integer, not %s", s.Expr.Type)
	}
	outer := c.function.jumps
	c.function.breakTo, c.function.selection, c.function.cases = s.Break, s, map[int64]bool{}
	s.Body = c.statement(n.Statement)
	c.function.jumps, s.HasLabel, s.Label = outer, s.Body.HasLabel, cmp.Or(s.Label, s.Break)
	slices.SortFunc(s.Cases, func(a, b tree.Case) int {
		if s.Expr.Type.Unsigned {
			return cmp.Compare(uint64(a.Value), uint64(b.Value))
		}
		return cmp.Compare(a.Value, b.Value)
	})
	return s
}

func (f *function) labelCalled(name string) *tree.Label {
	if f.labels[name] == nil {
		f.labels[name] = &tree.Label{Name: name}
	}
	return f.labels[name]
}

func (c *checker) label(n *cc.LabeledStatement) *tree.Stmt {
	f, pos, name := c.function, c.pos(n.Token), n.Token.SrcStr()
	label := &tree.Label{Name: name}
	switch {
	case n.Case == cc.LabeledStatementLabel:
		if label = f.labelCalled(name); f.placed[label] {
			tree.Fail(pos, "the label %s is already defined", name)
		}
		f.placed[label] = true
	case f.selection == nil:
		tree.Fail(pos, "this %s is not in a switch", name)
	case n.Case == cc.LabeledStatementRange:
		c.refuse(n.Token2, "case ranges are")
	case n.Case == cc.LabeledStatementDefault:
		if f.selection.Label != nil {
			tree.Fail(pos, "this switch already has a default")
		}
		f.selection.Label = label
	default:
		value := f.selection.Expr.Type.Wrap(c.integerConstant(n.ConstantExpression, "a case").Int)
		if f.cases[value] {
			tree.Fail(pos, "this switch already has a case %d", value)
		}
		f.cases[value], f.selection.Cases = true, append(f.selection.Cases, tree.Case{Value: value, Label: label})
	}
	return &tree.Stmt{Action: tree.Place, Pos: pos, Label: label, HasLabel: true}
}

func (c *checker) jump(n *cc.JumpStatement) *tree.Stmt {
	s := &tree.Stmt{Action: tree.Goto, Pos: c.pos(n.Token)}
	switch n.Case {
	case cc.JumpStatementReturn:
		return c.returnStatement(s.Pos, n.ExpressionList)
	case cc.JumpStatementGotoExpr:
		c.refuse(n.Token, "a computed goto is")
	case cc.JumpStatementGoto: // the parser has checked that the label exists
		s.Label = c.function.labelCalled(n.Token2.SrcStr())
	case cc.JumpStatementBreak:
		s.Label = c.function.breakTo
	case cc.JumpStatementContinue:
		s.Label = c.function.continueTo
	}
	if s.Label == nil {
		tree.Fail(s.Pos, "this %s is not in a loop", n.Token.SrcStr())
	}
	return s
}

func (c *checker) returnStatement(pos source.Pos, n cc.ExpressionNode) *tree.Stmt {
	s, result := &tree.Stmt{Action: tree.Return, Pos: pos}, c.function.object.Type.Elem
	if n == nil {
		return s
	}
	if result.Kind == tree.Void {
		return block(c.evaluation(n), s)
	}
	s.Expr = c.convert(c.types.Promoted(result), c.assigned(result, c.value(n), "return"))
	return s
}

// integerConstant checks an expression that must be one.
func (c *checker) integerConstant(n cc.ExpressionNode, what string) *tree.Expr {
	defer c.needConstant(true)()
	e := c.value(n)
	if e.Form == tree.Binary && e.Y.IsZero() && e.Op >= ir.Div && e.Op <= ir.RemU {
		tree.Fail(e.Pos, "division by zero")
	}
	if e.Form != tree.Const || !e.Type.IsInteger() {
		tree.Fail(c.pos(n), "%s must be an integer constant", what)
	}
	return e
}
