package verify

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
)

// A shrinker makes a failing program smaller while it stays well defined and fails in the same way.
//
// It is delta debugging: halves of the lines are dropped, then quarters, and so on; then operators give way to
// their operands. If a wrong shift spoils := y + << a 3 * b c, what is left is := y << a 3.
type shrinker struct {
	*bench
	ctx     context.Context
	symptom Symptom
	text    string
	trial   *trial
	steps   int64 // bounds the interpreter, since an edit can make a loop endless
	effort  int   // what is left
	tried   map[string]bool
}

const shrinkEffort = 6000

func (b *bench) shrink(ctx context.Context, f failure) (string, *trial) {
	text, _ := join(f.programs)
	module, _ := parse(text) // it has been run
	want, result, _ := interpret(module, b.Backend.Machine.Layout, 0)
	s := &shrinker{b, ctx, f.symptom, text, b.try(ctx, module, want, result.Steps), 2*result.Steps + 1000, shrinkEffort, map[string]bool{}}
	s.adopt(module.String())
	for before := ""; before != s.text && s.effort > 0 && ctx.Err() == nil; {
		before = s.text
		s.dropFunctions()
		s.dropLines()
		s.dropFunctions()
		s.editEach(inlineCall)
		s.editEach(showOneByte)
		s.editEach(simplifyOperand)
	}
	s.adopt(strings.NewReplacer("c0_main", "runs", "c0_", "").Replace(s.text))
	return s.text, s.trial
}

// adopt takes a text as the program if it still shows the fault.
func (s *shrinker) adopt(text string) bool {
	if s.effort <= 0 || s.tried[text] || s.ctx.Err() != nil {
		return false
	}
	s.tried[text] = true
	module, err := parse(text)
	if err != nil {
		return false
	}
	s.effort--
	layout := s.Backend.Machine.Layout
	want, result, err := interpret(module, layout, s.steps)
	if err != nil {
		return false
	}
	if again, _, err := interpret(disturbed(module, layout), layout, 0x10000+64*s.steps); err != nil || !bytes.Equal(want, again) {
		return false
	}
	t := s.try(s.ctx, module, want, result.Steps)
	if s.effort -= 10; t.symptom == Endless && s.Description().Tools.Simulate == nil {
		s.effort -= shrinkEffort / 12 // it took seconds
	}
	if t.symptom != s.symptom || t.isTooLarge() {
		return false
	}
	s.text, s.trial = text, t
	return true
}

// disturbed returns a module with its data elsewhere and rubbish in its unset locals. The interpreter
// does not notice a program that depends on either, but such a program then prints something else.
func disturbed(original *ir.Module, layout ir.Layout) *ir.Module {
	const extraSymbols, mostElements = 173, 64
	module := clone(original)
	for _, symbol := range module.Symbols {
		f := symbol.Func
		if f == nil || symbol.Linkage == ir.External {
			continue
		}
		var stores []ir.Token
		for id := f.Params; id < len(f.Locals); id++ {
			v, address := f.Locals[id], ir.Token{Op: ir.LocalAddr, Type: ir.Ptr, Span: 1, Value: int64(id)}
			if !slices.ContainsFunc(f.Body, func(t ir.Token) bool { return t.Op == ir.LocalAddr && int(t.Local()) == id }) {
				continue
			}
			for at := range min(v.Count*int64(layout.Size(v.Type)), mostElements) {
				stores = append(stores, ir.Token{Op: ir.Assign, Type: ir.Byte, Span: 4}, ir.Token{Op: ir.Load, Type: ir.Byte, Span: 2},
					address.WithOffset(int32(at)), ir.Token{Op: ir.Const, Type: ir.Byte, Span: 1, Value: 0x2a})
			}
		}
		f.Body = append(stores, f.Body...)
	}
	for i := range extraSymbols {
		module.Symbols = append(module.Symbols, ir.Symbol{Name: fmt.Sprint("unused.", i), Linkage: ir.External, Func: &ir.Function{}})
	}
	return module
}

// clone copies a module deeply enough for its functions to be edited.
func clone(original *ir.Module) *ir.Module {
	module := &ir.Module{Symbols: slices.Clone(original.Symbols)}
	for i, symbol := range module.Symbols {
		if symbol.Func != nil {
			f := *symbol.Func
			f.Body, f.Origins = slices.Clone(f.Body), nil
			module.Symbols[i].Func = &f
		}
	}
	return module
}

func (s *shrinker) lines() []string { return slices.Collect(strings.Lines(s.text)) }

// dropFunctions removes those that nothing refers to.
func (s *shrinker) dropFunctions() {
	lines := s.lines()
	for end := len(lines) - 1; end >= 0; end-- {
		if lines[end] != "}\n" {
			continue
		}
		start := end
		for start > 0 && !strings.HasSuffix(lines[start], "{\n") {
			start--
		}
		rest := slices.Concat(lines[:start], lines[end+1:])
		if s.adopt(strings.Join(rest, "")) {
			lines = rest
		}
		end = start
	}
}

// dropLines removes runs of statements and declarations, the longest first. It works
// from the end, since a use must go before its declaration.
func (s *shrinker) dropLines() {
	lines := s.lines()
	for size := len(lines) / 2; size > 0 && s.effort > 0; size /= 2 {
		for end := len(lines); end > 0 && s.effort > 0; end -= size {
			start := max(0, end-size)
			kept := slices.DeleteFunc(slices.Clone(lines[start:end]), func(line string) bool {
				isDeclaration := strings.Contains(line, "var ") || strings.HasSuffix(line, ":\n")
				return line != "}\n" && !strings.HasSuffix(line, "{\n") && (size == 1 || !isDeclaration)
			})
			if rest := slices.Concat(lines[:start], kept, lines[end:]); len(rest) < len(lines) && s.adopt(strings.Join(rest, "")) {
				lines = rest
			}
		}
	}
}

// An edit changes the token at f.Body[at] in the nth way that it knows, and reports whether it knows so many.
type edit func(module *ir.Module, f *ir.Function, at, n int) bool

func (s *shrinker) editEach(change edit) {
	for id := 0; id < len(s.trial.module.Symbols); id++ {
		body := func() []ir.Token {
			if symbols := s.trial.module.Symbols; id < len(symbols) && symbols[id].Func != nil {
				return symbols[id].Func.Body
			}
			return nil
		}
		for at := 0; at < len(body()) && s.effort > 0; at++ {
			for n := 0; s.effort > 0; n++ {
				module := clone(s.trial.module)
				if !change(module, module.Symbols[id].Func, at, n) || module.Validate() == nil && s.adopt(module.String()) {
					break
				}
			}
		}
	}
}

// replace puts tokens in place of the operand or statement at f.Body[at].
func replace(f *ir.Function, at int, tokens []ir.Token) {
	old := int(f.Body[at].Span)
	for i := range at {
		if i+int(f.Body[i].Span) > at {
			f.Body[i].Span += int32(len(tokens) - old)
		}
	}
	f.Body = slices.Concat(f.Body[:at], tokens, f.Body[at+old:])
}

// simplifyOperand replaces a computation by one of its operands, or by 1.
func simplifyOperand(_ *ir.Module, f *ir.Function, at, n int) bool {
	head := f.Body[at]
	if head.Span == 1 || head.Op > ir.Call || head.Type == ir.Void {
		return false
	}
	var choices [][]ir.Token
	for kid := at + 1; kid < at+int(head.Span); kid += int(f.Body[kid].Span) {
		if f.Body[kid].Type == head.Type {
			choices = append(choices, f.Body[kid:][:f.Body[kid].Span])
		}
	}
	if head.Type.IsInteger() {
		choices = append(choices, []ir.Token{{Op: ir.Const, Type: head.Type, Span: 1, Value: 1}})
	}
	if n < len(choices) {
		replace(f, at, choices[n])
	}
	return n < len(choices)
}

// callee returns the function that the token at f.Body[at] calls directly, or nil.
func callee(module *ir.Module, f *ir.Function, at int) *ir.Symbol {
	if f.Body[at].Op != ir.Call || f.Body[at+1].Op != ir.GlobalAddr {
		return nil
	}
	return &module.Symbols[f.Body[at+1].Symbol()]
}

// showOneByte replaces a call of show by a call of putchar for one of its bytes.
func showOneByte(module *ir.Module, f *ir.Function, at, n int) bool {
	called := callee(module, f, at)
	if called == nil || called.Name != "show" || f.Body[at].Span != 4 || int64(n) >= f.Body[at+3].Value {
		return false
	}
	put := slices.IndexFunc(module.Symbols, func(s ir.Symbol) bool { return s.Name == putchar.name })
	address := f.Body[at+2]
	if put < 0 || address.Op != ir.GlobalAddr && address.Op != ir.LocalAddr {
		return false
	}
	replace(f, at, []ir.Token{
		{Op: ir.Call, Type: module.Symbols[put].Func.Result, Span: 4, Value: 1}, {Op: ir.GlobalAddr, Type: ir.Ptr, Span: 1, Value: int64(put)},
		{Op: ir.Load, Type: ir.Byte, Span: 2}, address.WithOffset(address.Offset() + int32(n)),
	})
	return true
}

// inlineCall gives a function that does nothing but make one call the body of its callee.
func inlineCall(module *ir.Module, f *ir.Function, at, n int) bool {
	called := callee(module, f, at)
	if n > 0 || at > 0 || called == nil || called.Func == nil || called.Func == f || called.Linkage == ir.External ||
		called.Func.Variadic || len(f.Locals) > 0 {
		return false
	}
	var body []ir.Token
	for id, argument := 0, 2; id < called.Func.Params; id, argument = id+1, argument+int(f.Body[argument].Span) {
		value := f.Body[argument:][:f.Body[argument].Span]
		body = append(body, ir.Token{Op: ir.Assign, Type: value[0].Type, Span: 2 + value[0].Span},
			ir.Token{Op: ir.Local, Type: value[0].Type, Span: 1, Value: int64(id)})
		body = append(body, value...)
	}
	if rest := f.Body[f.Body[0].Span:]; len(rest) > 0 && rest[0].Op != ir.Return {
		return false
	}
	f.Body, f.Locals, f.Labels, f.Result = append(body, called.Func.Body...), called.Func.Locals, called.Func.Labels, called.Func.Result
	return true
}
