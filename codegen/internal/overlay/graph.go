package overlay

import (
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
)

// A graph holds what each symbol may call. Its last node is all that is outside the module, or behind a pointer.
type graph [][]ir.SymbolID

func (g graph) outside() ir.SymbolID { return ir.SymbolID(len(g) - 1) }

func newGraph(module *ir.Module, noCallback []string) graph {
	g := make(graph, len(module.Symbols)+1)
	outside := g.outside()
	add := func(from, to ir.SymbolID) { g[from] = append(g[from], to) }
	for i := range module.Symbols {
		id, symbol := ir.SymbolID(i), &module.Symbols[i]
		switch {
		case symbol.Data != nil:
			for _, datum := range symbol.Data.Init {
				if datum.Kind == ir.Address {
					add(outside, datum.Symbol)
				}
			}
			continue
		case symbol.IsRoot():
			add(outside, id)
		case symbol.Linkage == ir.External && !slices.Contains(noCallback, symbol.Name):
			add(id, outside)
		}
		for at, body := 0, symbol.Func.Body; at < len(body); at++ {
			switch token := body[at]; {
			case token.Op == ir.GlobalAddr:
				add(outside, token.Symbol())
			case token.Op == ir.Call && isFunction(module, body[at+1]):
				at++
				add(id, body[at].Symbol())
			case token.Op == ir.Call:
				add(id, outside)
			}
		}
	}
	return g
}

func isFunction(module *ir.Module, token ir.Token) bool {
	return token.Op == ir.GlobalAddr && token.Offset() == 0 && module.Symbols[token.Symbol()].Func != nil
}

// reachedByHandlers marks the handlers and all that they may call.
func (g graph) reachedByHandlers(module *ir.Module) ([]bool, error) {
	reached := make([]bool, len(g))
	// spread does not go through the outside unless it starts there. It returns an external function that leads there, if any.
	spread := func(from ir.SymbolID) (external *ir.Symbol) {
		reached[from] = true
		for work := []ir.SymbolID{from}; len(work) > 0; work = work[1:] {
			for _, callee := range g[work[0]] {
				if callee == g.outside() && module.Symbols[work[0]].Linkage == ir.External {
					external = &module.Symbols[work[0]]
				} else if !reached[callee] && callee != g.outside() {
					work = append(work, callee)
				}
				reached[callee] = true
			}
		}
		return external
	}
	for id, handler := range module.Symbols {
		if handler.Func == nil || !handler.Func.Interrupt || handler.Linkage == ir.External {
			continue
		}
		if external := spread(ir.SymbolID(id)); external != nil {
			return nil, source.Errorf(handler.Pos, "the handler %s may call %s, which is compiled apart and so may have a static frame", handler.Name, external.Name).
				Notef("compile them together or, if %s can be entered twice and calls nothing back, list it under `no_callback` in the convention", external.Name)
		}
	}
	if reached[g.outside()] {
		spread(g.outside())
	}
	return reached, nil
}

// components returns the strongly connected components, each after those that it leads to.
// This is Tarjan's algorithm with its own stack, since a chain of calls may be as long as the program.
func (g graph) components() (components [][]ir.SymbolID) {
	type visit struct {
		node        ir.SymbolID
		edge, depth int
	}
	done := len(g) + 1
	low := make([]int, len(g)) // the least depth in open that each is known to reach, from 1
	var open []ir.SymbolID
	var path []visit
	enter := func(node ir.SymbolID) {
		open = append(open, node)
		low[node], path = len(open), append(path, visit{node, 0, len(open)})
	}
	for root := range g {
		if low[root] == 0 {
			enter(ir.SymbolID(root))
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			if v.edge < len(g[v.node]) {
				if next := g[v.node][v.edge]; low[next] == 0 {
					enter(next)
				} else {
					low[v.node] = min(low[v.node], low[next])
					v.edge++
				}
				continue
			}
			if low[v.node] == v.depth {
				component := slices.Clone(open[v.depth-1:])
				for _, node := range component {
					low[node] = done
				}
				components, open = append(components, component), open[:v.depth-1]
			}
			path = path[:len(path)-1]
		}
	}
	return components
}
