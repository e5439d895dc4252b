package md

import (
	"maps"

	"github.com/affix/affix/md/internal/syntax"
)

// A scope checks the code of one routine.
type scope struct {
	*checker
	loop    *iteration
	routine *Routine
	place   string // what the code is, for messages
	allowed effects
	work    int  // of the calls and counted loops so far
	inLoop  bool // over a list

	vars     map[string]*Var
	assigned map[*Var]bool // on every path to here
	labels   map[*Var]bool
	counters map[*Var]*span // of the counted loops, with their values if those are known
	aliases  map[string]alias
	prelude  []*Stmt // copies affixes into variables
	context  []int

	isDeclaring   bool // the code chooses among declarations, so none of those is known yet
	isInstruction bool
	inline        []bool // by operand
}

// An alias is a name for an affix or a field. If value is nil, it cannot be read here, for the reason given.
type alias struct {
	value        *Expr
	reason       string
	contextDepth int // if it is below the rule's right side
}

func (c *checker) newScope(d declaration, name, place string, allowed effects) *scope {
	return &scope{
		checker: c, loop: d.loop, place: place, allowed: allowed | placed | loops,
		routine: &Routine{Name: name, Pos: c.File.At(d.Pos.Offset)},
		vars:    map[string]*Var{}, assigned: map[*Var]bool{}, labels: map[*Var]bool{}, aliases: map[string]alias{},
		counters: map[*Var]*span{},
	}
}

func (s *scope) addVar(name string, kind Kind, at int) *Var {
	if g := s.globals[name]; g != nil && g.value != nil && g.value.Kind == RegisterName {
		s.errorf(at, "%s is a register, and cannot also be a variable", name)
	}
	if len(s.routine.Vars) == maxVariables {
		s.giveUp(at, "a routine may have at most %d variables and parameters", maxVariables)
	}
	v := &Var{Name: name, Kind: kind, Index: len(s.routine.Vars)}
	s.routine.Vars = append(s.routine.Vars, v)
	s.vars[name] = v
	return v
}

func (s *scope) addParam(name string, kind Kind, at int) *Var {
	if s.vars[name] != nil {
		s.errorf(at, "there are two parameters named %s", name)
	}
	v := s.addVar(name, kind, at)
	s.assigned[v] = true
	s.routine.Params++
	return v
}

// involve notes that the code has effects, which must be allowed where it stands.
func (s *scope) involve(e effects, what string, at int) {
	s.routine.effects |= e
	switch refused := e &^ s.allowed; {
	case e&loops != 0 && s.inLoop:
		s.errorf(at, "%s would put one loop inside another, both over lists, which could emit code without practical end", what)
	case refused&late != 0:
		s.errorf(at, "%s needs the finished frame, which %s cannot know", what, s.place)
	case refused&allocates != 0:
		s.errorf(at, "%s takes a register, which %s cannot do", what, s.place)
	case refused&emits != 0:
		s.errorf(at, "%s emits code or depends on the code so far, which %s cannot do", what, s.place)
	}
}

// lookUp reads a variable or an affix. In an action, affixes become variables when first met.
func (s *scope) lookUp(name string, at int) (*Expr, bool) {
	if v := s.vars[name]; v != nil {
		if !s.assigned[v] && !s.isPreloaded(v) {
			s.errorf(at, "%s is used before it is given a value on every path", name)
		}
		if values := s.counters[v]; values != nil && values.low == values.high {
			return literal(Int, values.low), true
		}
		return v.read(), true
	}
	a, ok := s.aliases[name]
	switch {
	case !ok:
		return nil, false
	case a.value == nil:
		s.errorf(at, "%s %s", name, a.reason)
		return bad, true
	case s.allowed&allocates == 0:
		return a.value, true
	}
	v := s.addVar(name, a.value.Kind, at)
	s.prelude = append(s.prelude, &Stmt{Op: Assign, Pos: s.routine.Pos, Var: v, Expr: a.value})
	if a.contextDepth > 0 {
		s.context = append(s.context, a.contextDepth)
	}
	return v.read(), true
}

func (s *scope) isPreloaded(v *Var) bool { return s.aliases[v.Name].value != nil }

func (s *scope) undefined(name string, at int) *Expr {
	err := s.errorf(at, "%s is not defined%s", name, didYouMean(name, maps.Keys(s.vars), maps.Keys(s.aliases), maps.Keys(s.globals), maps.Keys(overloads), typeNames))
	if s.isDeclaring {
		err.Notef("%s can use only options and the variables of loops", s.place)
	}
	return bad
}

// returning finishes a routine that is one expression.
func (s *scope) returning(node *syntax.Node, kind Kind) *Routine {
	s.routine.Result = s.typed(node, kind)
	return s.routine
}

func (s *scope) constant(node *syntax.Node, kind Kind) int64 {
	value := s.typed(node, kind)
	if value.Op != Literal {
		s.errorf(node.At, "this must be a constant")
	}
	return value.Value
}
