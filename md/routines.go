package md

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/internal/syntax"
)

// A namedRoutine is a predicate, function or action. It is checked when first called,
// since its result and effects are found from its body.
type namedRoutine struct {
	declaration
	name     string
	params   []Kind
	checking bool
	checked  *Routine
	depth    int // of the calls below it
	work     int // its tokens, and those of all the calls that one call of it can lead to
}

func (d declaration) signature() *syntax.Signature {
	switch {
	case d.Action != nil:
		return d.Action.Signature
	case d.Function != nil:
		return d.Function.Signature
	case d.Extern != nil:
		return d.Extern.Signature
	}
	return nil
}

func (c *checker) declareRoutines() {
	for _, d := range c.declarations {
		signature := d.signature()
		if signature == nil {
			continue
		}
		r := &namedRoutine{declaration: d, name: c.name(d.loop, signature.Name)}
		for _, param := range signature.Params {
			r.params = append(r.params, c.kindOf(d.loop, param.Traits, d.Extern != nil))
		}
		if isReserved(r.name) && c.Machine != nil {
			c.errorf(signature.Name.Pos.Offset, "%s is built in, and cannot be declared", r.name)
		}
		c.declare(r.name, &global{at: signature.Name.Pos.Offset, routine: r})
	}
}

// defaultKind is the kind of an affix or parameter that declares none.
func (c *checker) defaultKind() Kind {
	if c.Machine == nil {
		return Int
	}
	return Operand
}

func (c *checker) kindOf(it *iteration, traits []*syntax.Word, isAffix bool) Kind {
	if len(traits) == 0 {
		return c.defaultKind()
	}
	if len(traits) > 1 {
		c.errorf(traits[1].Pos.Offset, "expected one kind")
	}
	kinds := []Kind{Int, Bool, Operand, Type, Class, Flags}
	if c.Machine == nil {
		kinds = kinds[:2]
	} else if isAffix {
		kinds = kinds[:3]
	}
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.String())
	}
	return kinds[c.oneOf(it, traits[0], names...)]
}

func (c *checker) checkRoutines() {
	for _, d := range c.declarations {
		if signature := d.signature(); signature != nil {
			c.checkRoutine(c.globals[c.name(d.loop, signature.Name)].routine)
		}
	}
}

func (c *checker) checkRoutine(r *namedRoutine) *Routine {
	if r.checked != nil {
		return r.checked
	}
	r.checking = true
	c.callers = append(c.callers, r)
	s := c.newScope(r.declaration, r.name, "an action", emits|allocates|late)
	for i, param := range r.signature().Params {
		s.addParam(c.name(r.loop, param.Name), r.params[i], param.Name.Pos.Offset)
	}
	switch {
	case r.Action != nil:
		s.actionBody(r.Action)
	case r.Extern != nil:
		s.externBody(r.Extern)
	default:
		s.functionBody(r.Function)
	}
	c.callers = c.callers[:len(c.callers)-1]
	r.work = s.work + len(r.Tokens)
	r.checking, r.checked = false, s.routine
	c.Routines = append(c.Routines, s.routine)
	return s.routine
}

func (s *scope) actionBody(action *syntax.Action) {
	s.routine.Body = s.block(action.Body)
	if w := action.Result; w != nil {
		name := s.name(s.loop, w)
		if v := s.vars[name]; v == nil || !s.assigned[v] {
			s.errorf(w.Pos.Offset, "the action does not give %s a value on every path", name)
			s.routine.Result = bad
		} else {
			s.routine.Result = v.read()
		}
	}
}

func (s *scope) functionBody(function *syntax.Function) {
	s.place, s.allowed = "a "+function.Keyword, late|placed
	node := function.Value.Tree()
	if function.Keyword == "predicate" {
		s.returning(node, Bool)
	} else if s.routine.Result = s.expr(node); slices.Contains([]Kind{Void, Text, List}, s.routine.Result.Kind) {
		s.errorf(node.At, "a function cannot give a value of kind %s", s.routine.Result.Kind)
		s.routine.Result = bad
	}
}

func (s *scope) externBody(extern *syntax.Extern) {
	args := []*Expr{textLiteral(s.routine.Name)}
	for _, param := range s.routine.Vars {
		args = append(args, toAffix(param.read()))
	}
	call := builtinCall(builtin.Extern, args...)
	if extern.Keyword == "action" {
		s.routine.effects |= emits
	}
	switch {
	case extern.Keyword == "predicate":
		s.routine.Result = fromAffix(call, Bool)
	case extern.Result != nil:
		s.routine.Result = fromAffix(call, s.kindOf(s.loop, []*syntax.Word{extern.Result}, true))
	case extern.Keyword == "function":
		s.routine.Result = fromAffix(call, s.defaultKind())
	default:
		s.routine.Body = []*Stmt{{Pos: s.routine.Pos, Expr: call}}
	}
}

func (s *scope) call(r *namedRoutine, args []argument, at int) *Expr {
	if r.checking {
		s.errorf(at, "%s would call itself; routines may not recur, so that every rule ends", r.name)
		return bad
	}
	if len(s.callers) > maxCallDepth || r.depth > maxCallDepth {
		s.errorf(at, "calls are nested more than %d deep", maxCallDepth)
		return bad
	}
	routine := s.checkRoutine(r)
	if n := len(s.callers); n > 0 {
		caller := s.callers[n-1]
		caller.depth = max(caller.depth, r.depth+1)
	}
	s.addWork(r.work, at)
	converted, ok := s.convertAll(r.name, args, r.params, false, at)
	if !ok {
		return bad
	}
	s.involve(routine.effects, r.name, at)
	call := &Expr{Op: Call, Routine: routine, Args: converted}
	if routine.Result != nil {
		if call.Kind = routine.Result.Kind; routine.Result.Op == Literal && len(routine.Body)+len(args) == 0 {
			return routine.Result
		}
	}
	return call
}

func (s *scope) addWork(tokens, at int) {
	if s.work += tokens; s.work > maxCallWork {
		s.giveUp(at, "the calls and loops here, and those that they lead to, run through more than %d tokens of code", maxCallWork)
	}
}

func (c *checker) findHooks() {
	hooks, m := &c.Hooks, c.Machine
	for t := ir.Byte; t < ir.Ptr; t++ {
		if m.Has(t) {
			hooks.Move[t] = c.hook("move."+t.String(), "action %s(from, to) { ... }", 2, Void, emits|allocates)
		}
	}
	const placer = "function %s(k) = MODE(...)"
	hooks.Global = c.hook("global", placer, 1, Operand, 0)
	hooks.Local = c.hook("local", placer, 1, Operand, 0)
	hooks.Incoming = c.hook("incoming", placer, 1, Operand, 0)
	if !m.Convention.Pushed {
		hooks.Outgoing = c.hook("outgoing", placer, 1, Operand, 0)
	}
	hooks.Prologue = c.hook("prologue", "action %s { ... }", 0, Void, emits|late)
	hooks.Epilogue = c.hook("epilogue", "action %s { ... }", 0, Void, emits|late)
}

func (c *checker) hook(name, form string, params int, result Kind, allowed effects) *Routine {
	g := c.globals[name]
	if g == nil || g.routine == nil {
		c.missingHooks = append(c.missingHooks, [2]string{name, form})
		return nil
	}
	routine := c.checkRoutine(g.routine)
	fits := len(g.routine.params) == params && (routine.Result == nil) == (result == Void)
	for _, kind := range g.routine.params {
		fits = fits && kind == Operand
	}
	if !fits || routine.Result != nil && routine.Result.Kind != result && routine.Result.Kind != invalid {
		c.errorf(g.at, "the code generator calls %s, which must have the form `"+form+"`", name, name)
	}
	c.newScope(g.routine.declaration, name, name, allowed).involve(routine.effects, "something in it", g.at)
	return routine
}

// reportMissingHooks names them all in one error, at the machine's first line.
func (c *checker) reportMissingHooks() {
	for _, d := range c.declarations {
		if d.Machine != nil && len(c.missingHooks) > 0 {
			err := c.errorf(d.Pos.Offset, "the machine lacks routines that the code generator calls")
			for _, hook := range c.missingHooks {
				err.Notef(hook[1], hook[0])
			}
		}
	}
}
