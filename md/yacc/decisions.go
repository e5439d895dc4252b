package yacc

import (
	"fmt"
	"slices"

	"github.com/affix/affix/md/lr"
)

// decisions is the data from which the marker's action decides.
//
// Predicates belong to states, and yacc does not tell an action its state. So the driver
// follows yacc's shifts and reductions with a stack of contexts, which are the matcher's
// states, live items included. Yacc finds the syntax errors, so these tables
// hold a default and its exceptions, and nothing for what cannot happen.
type decisions struct {
	steps sparse // by symbol, then context: the next context
	roots sparse // by context, then look-ahead: a node
	nodes []node

	table   *lr.Table
	markers *markers
	numbers map[node]int32
	ofTest  map[int32]int32
}

// A node is a part of a decision tree.
type node struct {
	kind            nodeKind
	value           int32
	then, otherwise int32
}

// The drivers have the same kinds in the same order.
type nodeKind int32

const (
	refuse      nodeKind = iota
	goOn                 // value is the context that the shift leads to, or -1 to look in steps
	choose               // value is the deciding token
	chooseEmpty          // likewise, for an empty rule
	ask                  // value is the atom
	refine               // value is the context to decide again in
)

const unknown = -1

func newDecisions(m *markers, table *lr.Table) *decisions {
	d := &decisions{table: table, markers: m, numbers: map[node]int32{}, ofTest: map[int32]int32{}}
	g := m.a.Grammar
	d.intern(node{kind: refuse})
	for s := range g.Symbols {
		d.steps.add(len(table.Actions), func(context int) int32 {
			if s >= g.Terminals {
				return int32(table.Gotos[context][s-g.Terminals])
			} else if action := table.Actions[context][s]; action.Kind == lr.Shift {
				return action.Target
			}
			return unknown
		})
	}
	for context, actions := range table.Actions {
		facts, refined := &m.states[table.State(lr.TableState(context))], table.IsRefined(lr.TableState(context))
		d.roots.add(len(actions), func(token int) int32 {
			switch action := actions[token]; {
			case !facts.marked || !facts.hasMove[token] || refined && action.Kind == lr.Block:
				return unknown
			case action.Kind == lr.Shift:
				return d.intern(node{kind: goOn, value: unknown})
			default:
				return d.nodeFor(action)
			}
		})
	}
	return d
}

func (d *decisions) nodeFor(action lr.Action) int32 {
	g := d.markers.a.Grammar
	switch action.Kind {
	case lr.Accept:
		return d.intern(node{kind: goOn, value: unknown})
	case lr.Shift:
		return d.intern(node{kind: goOn, value: action.Target})
	case lr.Refine:
		return d.intern(node{kind: refine, value: action.Target})
	case lr.Reduce:
		n := node{kind: choose, value: int32(g.Terminals + d.markers.choice[lr.RuleID(action.Target)])}
		if len(g.Rules[action.Target].Right) == 0 {
			n.kind = chooseEmpty
		}
		return d.intern(n)
	case lr.Ask:
		if _, ok := d.ofTest[action.Target]; !ok {
			test := d.table.Tests[action.Target]
			d.ofTest[action.Target] = d.intern(node{ask, int32(test.Atom), d.nodeFor(test.Then), d.nodeFor(test.Else)})
		}
		return d.ofTest[action.Target]
	}
	return d.intern(node{kind: refuse})
}

func (d *decisions) intern(n node) int32 {
	if _, ok := d.numbers[n]; !ok {
		d.numbers[n] = int32(len(d.nodes))
		d.nodes = append(d.nodes, n)
	}
	return d.numbers[n]
}

// A sparse table keeps, for each row, its commonest value and a sorted run of exceptions.
type sparse struct {
	rows       [][3]int32 // the default, and where its exceptions start and end
	exceptions [][2]int32 // column, value
	runs       map[string]int32
}

// add appends a row. Where value is unknown, the row may give anything.
func (s *sparse) add(columns int, value func(column int) int32) {
	var cells [][2]int32
	counts, common := map[int32]int{}, int32(0)
	for column := range columns {
		if v := value(column); v != unknown {
			cells = append(cells, [2]int32{int32(column), v})
			if counts[v]++; counts[v] > counts[common] {
				common = v
			}
		}
	}
	cells = slices.DeleteFunc(cells, func(cell [2]int32) bool { return cell[1] == common })
	if s.runs == nil {
		s.runs = map[string]int32{}
	}
	key := fmt.Sprint(cells)
	if _, ok := s.runs[key]; !ok {
		s.runs[key] = int32(len(s.exceptions))
		s.exceptions = append(s.exceptions, cells...)
	}
	s.rows = append(s.rows, [3]int32{common, s.runs[key], s.runs[key] + int32(len(cells))})
}

func (s *sparse) entries() int { return len(s.rows) + len(s.exceptions) }
