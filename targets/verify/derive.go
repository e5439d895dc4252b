package verify

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/lr"
)

// A deriver makes statements whose derivation uses a given rule. It ignores
// predicates, so only compiling the statements shows whether the matcher agrees.
//
// It derives the rule's operands downwards, and wraps the result in rules that lead up to a statement:
//
//	word -> "+" word 1        + x 1        := y + x 1
type deriver struct {
	*md.Description
	shortest []int           // by symbol: the fewest tokens that it derives
	distance []int           // by symbol: the fewest rules between it and a statement
	forms    [][styles][]use // by symbol: its rules, and those of its chain rules
	uses     [][styles][]use // by symbol: where right sides have it
	numbers  [][]int64       // by rule: what its conditions and action mention
	common   []int64         // what the moves and modes mention
	gaps     []int           // numbers of statements that put a label at the limit of some instruction's reach
	literals map[use]int64   // the constants that are written as numbers
}

// A use is a place in a rule's right side.
type use struct {
	rule lr.RuleID
	at   int
}

// A style is a rough class of rule, so that a class with few rules is chosen as often as it deserves.
type style int

const (
	constantStyle style = iota
	variableStyle
	addressStyle
	loadStyle
	steppingStyle
	faithfulStyle // an operator whose result shows any change in an operand
	lossyStyle
	assignStyle
	jumpStyle
	callStyle
	chainStyle
	styles
)

const unbounded = 1 << 20

func newDeriver(d *md.Description) *deriver {
	count := len(d.Symbols)
	g := &deriver{Description: d, forms: make([][styles][]use, count), uses: make([][styles][]use, count), literals: map[use]int64{}}
	g.measure()
	for i, rule := range d.Grammar.Rules {
		id, h := lr.RuleID(i), newHarvest(d)
		h.rule(id)
		g.numbers = append(g.numbers, h.sorted())
		for _, guard := range rule.Guards {
			g.findLiterals(use{id, guard.At}, guard.Formula)
		}
		for at, symbol := range rule.Right {
			if g.isUsable(id) {
				g.uses[symbol][g.styleOf(id)] = append(g.uses[symbol][g.styleOf(id)], use{id, at})
			}
		}
	}
	for symbol := d.Grammar.Terminals; symbol < count; symbol++ {
		g.findForms(lr.Symbol(symbol))
	}
	h := newHarvest(d)
	h.machine()
	g.common = h.sorted()
	return g
}

func (g *deriver) measure() {
	g.shortest, g.distance = slices.Repeat([]int{unbounded}, len(g.Symbols)), slices.Repeat([]int{unbounded}, len(g.Symbols))
	for terminal := range g.Grammar.Terminals {
		g.shortest[terminal] = 1
	}
	g.distance[g.Statement] = 0
	for changed := true; changed; {
		changed = false
		lower := func(old *int, n int) {
			if n < *old {
				*old, changed = n, true
			}
		}
		for id, rule := range g.Grammar.Rules {
			if length := g.length(lr.RuleID(id)); length < unbounded {
				lower(&g.shortest[rule.Left], length)
				for _, symbol := range rule.Right {
					lower(&g.distance[symbol], g.distance[rule.Left]+1)
				}
			}
		}
	}
}

func (g *deriver) length(id lr.RuleID) (tokens int) {
	for _, symbol := range g.Grammar.Rules[id].Right {
		tokens += g.shortest[symbol]
	}
	return tokens
}

// isUsable reports whether a rule is part of some statement's derivation.
func (g *deriver) isUsable(id lr.RuleID) bool {
	return g.length(id) < unbounded && g.distance[g.Grammar.Rules[id].Left] < unbounded
}

// visible returns a rule's right side without the generator's markers.
func (g *deriver) visible(id lr.RuleID) []lr.Symbol {
	return slices.DeleteFunc(slices.Clone(g.Grammar.Rules[id].Right), func(s lr.Symbol) bool { return g.Symbols[s].Hidden })
}

func (g *deriver) styleOf(id lr.RuleID) style {
	right := g.visible(id)
	if len(right) == 0 || !g.Grammar.IsTerminal(right[0]) {
		return chainStyle
	}
	switch g.Symbols[right[0]].Class.Op {
	case ir.Const:
		return constantStyle
	case ir.Global:
		return variableStyle
	case ir.GlobalAddr, ir.LocalAddr:
		return addressStyle
	case ir.Load:
		return loadStyle
	case ir.PostInc, ir.PreDec:
		return steppingStyle
	case ir.Add, ir.Sub, ir.Xor, ir.Neg, ir.Not, ir.SignExtend, ir.ZeroExtend:
		return faithfulStyle
	case ir.Assign:
		return assignStyle
	case ir.Arg, ir.Call:
		return callStyle
	}
	if (&node{Terminal: g.Symbols[right[0]].Class}).jumps() {
		return jumpStyle
	}
	return lossyStyle
}

func (g *deriver) findForms(symbol lr.Symbol) {
	chain := []lr.Symbol{symbol}
	for i := 0; i < len(chain); i++ {
		for n, rule := range g.Grammar.Rules {
			id := lr.RuleID(n)
			if rule.Left != chain[i] || g.length(id) >= unbounded {
				continue
			}
			if right := g.visible(id); len(right) != 1 || g.Grammar.IsTerminal(right[0]) {
				g.forms[symbol][g.styleOf(id)] = append(g.forms[symbol][g.styleOf(id)], use{rule: id})
			} else if !slices.Contains(chain, right[0]) {
				chain = append(chain, right[0])
			}
		}
	}
}

// findLiterals notes a guard that admits only one number as the token after it.
func (g *deriver) findLiterals(at use, f *lr.Formula) {
	switch f.Op {
	case lr.And:
		for _, arg := range f.Args {
			g.findLiterals(at, arg)
		}
	case lr.Is:
		if pattern := g.Atoms[f.Atom].Pattern; len(pattern) > 0 && pattern[0].Number != nil {
			g.literals[at] = *pattern[0].Number
		}
	}
}

// A weighting says how often each style is chosen.
type weighting [styles]int

var (
	asOperand = weighting{constantStyle: 22, variableStyle: 42, addressStyle: 1, loadStyle: 18, steppingStyle: 5, faithfulStyle: 11, lossyStyle: 2,
		assignStyle: 1, jumpStyle: 1, callStyle: 1, chainStyle: 1}
	asAddress = weighting{constantStyle: 8, variableStyle: 35, addressStyle: 22, loadStyle: 12, faithfulStyle: 35, lossyStyle: 1, chainStyle: 1}
	asDeep    = weighting{constantStyle: 25, variableStyle: 60, addressStyle: 2, loadStyle: 4}
	asPlain   = weighting{constantStyle: 35, variableStyle: 65}

	asPlainContext = weighting{faithfulStyle: 1, assignStyle: 12, chainStyle: 12}
	asContext      = weighting{loadStyle: 6, faithfulStyle: 30, lossyStyle: 4, assignStyle: 45, jumpStyle: 8, callStyle: 8, chainStyle: 45}
)

func (d dice) weighted(groups *[styles][]use, weights *weighting) (chosen use, ok bool) {
	total := 0
	for s, group := range groups {
		if len(group) > 0 && weights[s] > 0 {
			if total += weights[s]; d.IntN(total) < weights[s] {
				chosen = oneOf(d, group...)
			}
		}
	}
	return chosen, total > 0
}

// A derivation is the making of one run of tokens.
type derivation struct {
	*deriver
	dice
	plain  bool
	tokens []*node
	path   []use // from the aimed rule up to a statement; at is where the one before goes
}

// derive returns the statements, as trees, or nil if this attempt came to nothing.
func (g *deriver) derive(d dice, id lr.RuleID, plain bool) []*node {
	v := derivation{deriver: g, dice: d, plain: plain, path: []use{{id, -1}}}
	for symbol := g.Grammar.Rules[id].Left; symbol != g.Statement; {
		context, ok := v.context(symbol)
		if !ok {
			return nil
		}
		v.path, symbol = append(v.path, context), g.Grammar.Rules[context.rule].Left
	}
	v.expand(v.path[len(v.path)-1].rule, len(v.path)-1, 0)
	var statements []*node
	for rest := v.tokens; len(rest) > 0; {
		var statement *node
		if statement, rest = takeTree(rest); statement == nil || (statement.Op < ir.Call || statement.Op > ir.Arg) && !statement.Op.IsPair() {
			return nil
		}
		statements = append(statements, unexpand(statement))
	}
	return statements
}

// context chooses a rule that has the symbol on its right. After a few it heads straight for a statement.
func (v *derivation) context(symbol lr.Symbol) (use, bool) {
	const tries = 50
	for try := range tries {
		weights := &asContext
		if v.plain && try < tries/5 {
			weights = &asPlainContext
		}
		context, ok := v.weighted(&v.uses[symbol], weights)
		if !ok {
			continue
		}
		if v.distance[v.Grammar.Rules[context.rule].Left] < v.distance[symbol] || len(v.path) < 4 && v.chance(100/len(v.path)) {
			return context, true
		}
	}
	return use{}, false
}

// expand adds the tokens of a rule, which is path[level] unless level is negative.
func (v *derivation) expand(id lr.RuleID, level, depth int) {
	for at, symbol := range v.Grammar.Rules[id].Right {
		switch {
		case v.Symbols[symbol].Hidden:
		case level > 0 && at == v.path[level].at:
			v.expand(v.path[level-1].rule, level-1, depth)
		case v.Grammar.IsTerminal(symbol):
			token := &node{Terminal: v.Symbols[symbol].Class}
			token.value.n, token.exact = v.literals[use{id, at}]
			v.tokens = append(v.tokens, token)
		default:
			first := len(v.tokens)
			if v.expandFreely(symbol, depth+1); first < len(v.tokens) {
				v.tokens[first].free = true
			}
		}
	}
}

func (v *derivation) expandFreely(symbol lr.Symbol, depth int) {
	const deepest = 32
	weights := &asOperand
	if last := len(v.tokens) - 1; last >= 0 && (v.tokens[last].Op == ir.Load || v.tokens[last].Op == ir.Call) && depth < 4 {
		weights = &asAddress
	} else if last > 0 && v.tokens[last-1].Op == ir.Load && v.tokens[last].Op == ir.Add && v.chance(50) && depth < 4 {
		weights = &asAddress
	} else if v.plain {
		weights = &asPlain
	} else if depth > 1 {
		weights = &asDeep
	}
	form, ok := v.weighted(&v.forms[symbol], weights)
	if !ok {
		form, ok = v.weighted(&v.forms[symbol], &asOperand)
	}
	if ok && depth < deepest && len(v.tokens) < 8*deepest {
		v.expand(form.rule, -1, depth)
	}
}

// takeTree returns the tree that the tokens begin with, or nil if they do not make one.
func takeTree(tokens []*node) (tree *node, rest []*node) {
	if len(tokens) == 0 {
		return nil, nil
	}
	tree, rest = tokens[0], tokens[1:]
	for i := range tree.Operands() {
		var kid *node
		if kid, rest = takeTree(rest); kid == nil || !admits(tree, i, kid) {
			return nil, nil
		}
		if kid.Type != ir.Void {
			tree.kids = append(tree.kids, kid)
		}
	}
	return tree, rest
}

// admits reports whether IR can have kid as operand i of parent. A grammar may derive more than IR has.
func admits(parent *node, i int, kid *node) bool {
	isValue := kid.Op < ir.Call && kid.Op != ir.LabelRef || kid.Op == ir.PostInc || kid.Op == ir.PreDec || kid.Op.IsShiftOnce()
	switch op := parent.Op; {
	case op == ir.Goto, op == ir.Switch && i > 0, op.IsBranch() && i == 2:
		return kid.Op == ir.LabelRef || kid.Op == ir.JumpTable
	case !isValue, op == ir.Assign && i == 0 && !kid.isPlace() && kid.Op != ir.PostInc && kid.Op != ir.PreDec:
		return false
	case op == ir.Load || op == ir.Call:
		return kid.Type.IsInteger()
	case op.IsConversion():
		return kid.Type == parent.From
	case op.IsShift() && i == 1:
		return kid.Type == ir.Byte
	}
	return kid.Type == parent.Type
}
