// Package explain says why a description chose each instruction, and why it did not choose others.
//
// [New] compiles a module and returns a [Report], which can be written as text, JSON or a web page.
// [WhyNot] follows one rule, [Compare] sets two reports side by side, and [Annotate] comments assembly.
package explain

import (
	"bufio"
	"io"
	"slices"
	"strings"

	"github.com/affix/affix/codegen"
)

// A tree is a token or a reduction in a derivation.
type tree struct {
	step     int32 // in the trace
	children []*tree
}

// derivation returns the trees that a trace builds, without the rules that the generator added.
func derivation(grammar *codegen.Grammar, trace *codegen.FunctionTrace) []*tree {
	// Each symbol on the stack is a list, since a hidden rule passes its children on.
	var stack [][]*tree
	for i, step := range trace.Steps {
		node := &tree{step: int32(i)}
		switch step.Kind {
		case codegen.Shift:
			stack = append(stack, []*tree{node})
		case codegen.Reduce:
			rule := &grammar.Rules[step.Rule]
			below := len(stack) - int(rule.Length)
			for n, children := range stack[below:] {
				if n == 0 {
					node.children = children
				} else {
					node.children = append(node.children, children...)
				}
			}
			if stack = append(stack[:below], node.children); !rule.Hidden {
				stack[below] = []*tree{node}
			}
		}
	}
	return slices.Concat(stack...)
}

// Reductions returns the names of the author's rules, in the order they were reduced.
func Reductions(grammar *codegen.Grammar, trace *codegen.Trace) []string {
	var names []string
	for _, function := range trace.Functions {
		for _, step := range function.Steps {
			if rule := &grammar.Rules[step.Rule]; step.Kind == codegen.Reduce && !rule.Hidden {
				names = append(names, rule.Name)
			}
		}
	}
	return names
}

// WriteTrees prints every derivation as an indented tree, with the values of the affixes.
func WriteTrees(w io.Writer, grammar *codegen.Grammar, trace *codegen.Trace) error {
	type line struct {
		node  *tree
		depth int
	}
	out := bufio.NewWriter(w)
	for _, function := range trace.Functions {
		var todo []line
		push := func(nodes []*tree, depth int) {
			for _, node := range slices.Backward(nodes) {
				todo = append(todo, line{node, depth})
			}
		}
		for push(derivation(grammar, function), 0); len(todo) > 0; {
			next := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			out.WriteString(indentation(next.depth) + label(grammar, function, next.node) + "\n")
			push(next.node.children, next.depth+1)
		}
	}
	return out.Flush()
}

func label(grammar *codegen.Grammar, function *codegen.FunctionTrace, node *tree) string {
	step := function.Steps[node.step]
	move := Move{Affixes: affixesOf(step)}
	if step.Kind == codegen.Shift {
		move.Symbol = grammar.Terminals[function.Terminals[step.Token]].Name
		return move.String()
	}
	rule := &grammar.Rules[step.Rule]
	move.Symbol = rule.Symbols[0]
	return move.String() + "  by " + rule.Name
}

func affixesOf(step codegen.Step) []string {
	var values []string
	for _, inherited := range step.Inherited {
		values = append(values, "in "+inherited)
	}
	return append(values, step.Affixes...)
}

// indentation stops growing at some depth, so that output stays linear in the input.
func indentation(depth int) string { return strings.Repeat("  ", min(depth, 60)) }
