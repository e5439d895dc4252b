package md

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/md/lr"
)

// grammarBuilder holds the rules on their way to an lr.Grammar. First each gets its shape;
// then symbols are numbered, and affixes found their places on the stack; then its code is checked.
type grammarBuilder struct {
	productions   []*production
	terminals     map[string]*symbol
	terminalList  []*symbol
	nonterminals  map[string]*symbol
	start         *symbol
	markers       map[site]*marker
	markerCount   int
	atomIDs       map[string]lr.AtomID
	atomGroups    map[string]int
	precedences   map[string]lr.Precedence
	contexts      map[[2]*symbol]int
	contextFaults []contextFault
	readsNumbers  *bool
}

type symbol struct {
	Symbol
	id         lr.Symbol
	name       string
	isTerminal bool
	// isInherited has one entry for each affix, in the order written.
	isInherited []bool
	defined     bool // it has a rule
	reachable   bool // from the start symbol
	uses        []site
}

// A site is a place where a nonterminal stands in a right side.
type site struct {
	*production
	index int
}

const numberTerminal = `"number"`

func (c *checker) buildGrammar() {
	c.grammarBuilder = grammarBuilder{
		terminals: map[string]*symbol{}, nonterminals: map[string]*symbol{}, markers: map[site]*marker{},
		atomIDs: map[string]lr.AtomID{}, atomGroups: map[string]int{}, precedences: map[string]lr.Precedence{},
		contexts: map[[2]*symbol]int{},
	}
	before := len(c.errors)
	c.declareNonterminals()
	if len(c.productions) == 0 {
		c.errorf(0, "the description has no rules; a rule is written `rule NAME: LEFT -> SYMBOL...`")
		return
	}
	c.findStart()
	for _, p := range c.productions {
		c.shape(p)
	}
	if len(c.errors) > before {
		return
	}
	c.numberSymbols()
	c.readPrecedences()
	c.markReachable()
	c.planMarkers()
	for _, p := range c.productions {
		c.addRule(p)
	}
	if c.Machine != nil {
		c.addStatementList()
	} else if len(c.errors) == 0 {
		c.inferOperands()
	}
}

func (c *checker) declareNonterminals() {
	for _, d := range c.declarations {
		if d.Nonterminal == nil {
			continue
		}
		name, at := c.name(d.loop, d.Nonterminal.Name), d.Nonterminal.Name.Pos.Offset
		if earlier := c.nonterminals[name]; earlier != nil {
			c.errorf(at, "nonterminal %s is already declared on %s", name, c.LineOf(earlier.Pos))
		}
		s := c.newNonterminal(name, at)
		for _, param := range d.Nonterminal.Params {
			s.addAffix(c.kindOf(d.loop, param.Traits, true), param.Inherited)
		}
	}
	lines := map[string]int{}
	for _, d := range c.declarations {
		if d.Rule == nil || c.isRuledOut(d) {
			continue
		}
		p := &production{declaration: d, name: c.ruleName(d.loop, d.Rule.Name)}
		if earlier, ok := lines[p.name]; ok {
			c.errorf(d.Rule.Name.Pos.Offset, "there is already a rule %s, on %s", p.name, c.lineOf(earlier))
		}
		lines[p.name] = d.Pos.Offset
		left := d.Rule.Left
		name := c.name(d.loop, left.Word)
		if p.left = c.nonterminals[name]; p.left == nil {
			p.left = c.newNonterminal(name, left.Word.Pos.Offset)
			for range left.Args {
				p.left.addAffix(c.defaultKind(), false)
			}
		}
		p.left.defined = true
		c.productions = append(c.productions, p)
	}
}

func (c *checker) newNonterminal(name string, at int) *symbol {
	s := &symbol{name: name, Symbol: Symbol{Pos: c.File.At(at)}}
	c.nonterminals[name] = s
	return s
}

func (s *symbol) addAffix(kind Kind, inherited bool) {
	s.isInherited = append(s.isInherited, inherited)
	if inherited {
		s.Inherited = append(s.Inherited, kind)
	} else {
		s.Synthesized = append(s.Synthesized, kind)
	}
}

func (c *checker) nonterminal(w word) *symbol {
	s := c.nonterminals[w.text]
	if s == nil || !s.defined {
		err := c.errorf(w.at, "no rule has %s on its left side%s", w.text, didYouMean(w.text, maps.Keys(c.nonterminals)))
		if s == nil {
			err.Notef("if it is a terminal, write it in quotes: %q", w.text)
		}
		return nil
	}
	return s
}

func (c *checker) findStart() {
	at := c.productions[0].Rule.Left.Word.Pos.Offset
	for _, d := range c.declarations {
		if d.Start != nil && c.start != nil {
			c.errorf(d.Pos.Offset, "the start symbol is already given")
		} else if d.Start != nil {
			at = d.Start.Pos.Offset
			c.start = c.nonterminal(word{text: c.name(d.loop, d.Start), at: at})
		}
	}
	c.start = cmp.Or(c.start, c.productions[0].left)
	if len(c.start.Inherited) > 0 {
		c.errorf(at, "the start symbol %s has nothing to inherit affixes from", c.start.name)
	} else if c.Machine != nil && len(c.start.Synthesized) > 0 {
		c.errorf(at, "a machine's start symbol derives one statement and has no affixes, but %s has", c.start.name).
			Notef("name the start symbol with `start NAME`")
	}
}

func (c *checker) terminal(name string, class machine.Terminal, at int) *symbol {
	s := c.terminals[name]
	if s == nil {
		s = &symbol{name: name, isTerminal: true, Symbol: Symbol{Pos: c.File.At(at), Class: class}}
		if class.HasAffix() || c.Machine == nil && name == numberTerminal {
			s.addAffix(c.defaultKind(), false)
		}
		c.terminals[name] = s
		c.terminalList = append(c.terminalList, s)
	}
	return s
}

// numberSymbols keeps the terminals of one operator together, so that a pattern can test for a range.
func (c *checker) numberSymbols() {
	slices.SortStableFunc(c.terminalList, func(a, b *symbol) int {
		return cmp.Or(cmp.Compare(a.Class.Op, b.Class.Op), cmp.Compare(a.Class.Type, b.Class.Type), cmp.Compare(a.Class.From, b.Class.From))
	})
	c.Grammar = &lr.Grammar{Terminals: 1 + len(c.terminalList)}
	c.addSymbol(&symbol{name: "$end"})
	for _, s := range c.terminalList {
		c.addSymbol(s)
	}
	for _, p := range c.productions {
		if p.left.id == 0 {
			c.addSymbol(p.left)
		}
	}
	c.Grammar.Start = c.start.id
}

func (c *checker) addSymbol(s *symbol) lr.Symbol {
	s.id = lr.Symbol(len(c.Symbols))
	c.Symbols = append(c.Symbols, s.Symbol)
	c.Grammar.Symbols = append(c.Grammar.Symbols, lr.SymbolInfo{Name: s.name})
	return s.id
}

// readPrecedences gives each declaration a level above the one before. A name that is no terminal is for `prec`.
func (c *checker) readPrecedences() {
	level := 0
	for _, d := range c.declarations {
		if d.Precedence == nil {
			continue
		}
		level++
		precedence := lr.Precedence{Level: level, Assoc: map[string]lr.Assoc{"left": lr.Left, "right": lr.Right, "nonassoc": lr.NonAssoc}[d.Precedence.Assoc]}
		for _, written := range d.Precedence.Terminals {
			w := c.word(d.loop, written)
			if _, ok := c.precedences[w.String()]; ok {
				c.errorf(w.at, "%s already has a precedence", w)
			}
			c.precedences[w.String()] = precedence
			first, last := c.terminalRange(w)
			for id := first; id <= last && w.form != nameForm; id++ {
				if s := c.Grammar.Symbols[id]; s.Precedence.Level != 0 {
					c.errorf(w.at, "%s already has a precedence", s.Name)
				}
				c.Grammar.Symbols[id].Precedence = precedence
			}
		}
	}
}

// precedenceOf follows yacc: a rule ranks as its last terminal, unless it says otherwise.
func (c *checker) precedenceOf(p *production) lr.Precedence {
	if p.Rule.Prec != nil {
		w := c.word(p.loop, p.Rule.Prec)
		precedence, ok := c.precedences[w.String()]
		if first, last := c.terminalRange(w); !ok && first == last && w.form != nameForm {
			precedence = c.Grammar.Symbols[first].Precedence
			ok = precedence.Level != 0
		}
		if !ok {
			c.errorf(w.at, "%s has no precedence; declare it with left, right or nonassoc%s", w, didYouMean(w.String(), maps.Keys(c.precedences)))
		}
		return precedence
	}
	for _, e := range slices.Backward(p.right) {
		if e.symbol != nil && e.symbol.isTerminal {
			return c.Grammar.Symbols[e.symbol.id].Precedence
		}
	}
	return lr.Precedence{}
}

func (c *checker) addStatementList() {
	c.Statement = c.start.id
	list := c.addSymbol(&symbol{name: "$statements", Symbol: Symbol{Pos: c.start.Pos, Hidden: true}})
	c.Grammar.Start = list
	for i, right := range [][]lr.Symbol{{c.Statement}, {list, c.Statement}} {
		c.Grammar.Rules = append(c.Grammar.Rules, lr.Rule{Name: "$statements" + strconv.Itoa(i+1), Left: list, Right: right})
		c.Rules = append(c.Rules, &Rule{Pos: c.start.Pos, Hidden: true})
	}
}
