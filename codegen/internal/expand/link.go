package expand

import (
	"embed"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
)

//go:embed helpers/*.ir
var templates embed.FS

// A helper is a function of the templates, at one or two types.
type helper struct {
	stem          string
	first, second ir.Type
}

// String returns the name that the function has once its template is filled in.
func (h helper) String() string {
	return strings.TrimSuffix(h.stem+"."+h.first.String()+"."+h.second.String(), ".void")
}

func helperNamed(name string) (h helper) {
	parts := append(strings.Split(name, "."), "")
	h.first, _ = ir.TypeNamed(parts[1])
	h.second, _ = ir.TypeNamed(parts[2])
	h.stem = parts[0]
	return h
}

func (h helper) file() string {
	switch {
	case !h.first.IsFloat():
		return "integers.ir"
	case h.second == ir.Void:
		return "floats.ir"
	case h.second.IsFloat():
		return "precision.ir"
	case strings.HasSuffix(h.stem, "_digits"):
		return "digits.ir"
	}
	return "conversions.ir"
}

// A linker adds helpers to a module as they are first called.
type linker struct {
	symbols   map[string]ir.SymbolID // by name
	linked    map[helper]callee
	instances map[helper]*ir.Module // with a file's name as the stem
}

type callee struct {
	id     ir.SymbolID
	result ir.Type // before expansion
}

func (x *expansion) call(h helper, arguments ...*node) *node { return x.link(h).call(arguments) }

func (c callee) call(arguments []*node) *node {
	address := newNode(ir.Token{Op: ir.GlobalAddr, Type: ir.Ptr, Value: int64(c.id)})
	return newNode(ir.Token{Op: ir.Call, Type: c.result, Value: int64(len(arguments))}, append([]*node{address}, arguments...)...)
}

func (x *expansion) lookUp(name string) (ir.SymbolID, bool) {
	if x.symbols == nil {
		x.linker = linker{map[string]ir.SymbolID{}, map[helper]callee{}, map[helper]*ir.Module{}}
		for id, symbol := range x.module.Symbols {
			x.symbols[symbol.Name] = ir.SymbolID(id)
		}
	}
	id, ok := x.symbols[name]
	return id, ok
}

func (x *expansion) declare(symbol ir.Symbol) callee {
	x.symbols[symbol.Name] = ir.SymbolID(len(x.module.Symbols))
	x.module.Symbols = append(x.module.Symbols, symbol)
	return callee{x.symbols[symbol.Name], symbol.Func.Result}
}

func (x *expansion) link(h helper) callee {
	if c, ok := x.linked[h]; ok {
		return c
	}
	name := "__" + strings.ReplaceAll(h.String(), ".", "_")
	for _, isTaken := x.lookUp(name); isTaken; _, isTaken = x.lookUp(name) {
		name += "_"
	}
	library := x.instance(h)
	symbol := library.Symbols[slices.IndexFunc(library.Symbols, func(s ir.Symbol) bool { return s.Name == h.String() })]
	symbol.Name, symbol.Linkage = name, ir.Private
	x.linked[h] = x.declare(symbol)
	for i, token := range symbol.Func.Body {
		if token.Op == ir.GlobalAddr {
			symbol.Func.Body[i].Value = int64(x.link(helperNamed(library.Symbols[token.Symbol()].Name)).id)
		}
	}
	return x.linked[h]
}

// instance returns the file that has a helper, filled in for its types.
func (x *expansion) instance(h helper) *ir.Module {
	key := helper{h.file(), h.first, h.second}
	if x.instances[key] == nil {
		template, _ := templates.ReadFile("helpers/" + key.stem)
		text := strings.NewReplacer(x.parameters(h.first, h.second)...).Replace(string(template))
		module, err := ir.Parse(&source.File{Name: "<library>/" + key.stem, Text: []byte(text)})
		if err != nil {
			panic(err)
		}
		simplify.Module(module, x.layout) // the templates leave sums of parameters to be folded
		x.instances[key] = module
	}
	return x.instances[key]
}

// parameters returns what each name in braces stands for. Those of the second type end in 2.
func (e *Expander) parameters(first, second ir.Type) (pairs []string) {
	for suffix, t := range map[string]ir.Type{"": first, "2": second} {
		set := func(name string, value any) { pairs = append(pairs, "{"+name+suffix+"}", fmt.Sprint(value)) }
		if t == ir.Void {
			continue
		}
		bits := width(t)
		set("T", carrier(t))
		set("BITS", bits)
		set("SIGN", uint64(1)<<(bits-1))
		set("HALF", max(carrier(t)-1, ir.Byte))
		set("HALF_BITS", bits/2)
		set("QUARTER_BITS", bits/4)
		set("QUARTER_MASK", 1<<(bits/4)-1)
		set("TOP_BYTE", bits-8)
		set("TOP_BYTE_SCALE", fmt.Sprintf("%.17e", math.Ldexp(1, 8-bits)))
		if !t.IsFloat() {
			continue
		}
		format := e.layout.Formats[t]
		fraction := bits - 1 - format.ExponentBits
		set("F", t)
		set("BIAS", format.Bias)
		set("TOP_WORD", bits-16)
		set("FRACTION_BITS", fraction)
		set("FRACTION_IN_TOP", fraction-(bits-16))
		set("EXTRA_BITS", bits-2-fraction)
		set("POINT", bits-2)
		set("EXPONENTS", 1<<format.ExponentBits-1)
		set("HIDDEN", uint64(1)<<fraction)
		set("QUIET", uint64(1)<<(fraction-1))
		set("INFINITY", uint64(1<<format.ExponentBits-1)<<fraction)
		set("KEPT_PLACES", min(fraction, width(second)-1))
		set("TIES_AWAY", map[bool]int{true: 1}[format.Finite])
		set("DIGIT_IN", max(e.converter(ir.IntToFloat, t), ir.Word))
		set("DIGIT_OUT", max(e.converter(ir.FloatToInt, t), ir.Word))
	}
	return pairs
}

// named calls the function that the description names for an operator. It returns nil if there is none.
func (f *function) named(c machine.Terminal, arguments ...*node) *node {
	name := f.machine.HelperFor(c)
	if name == "" {
		return nil
	}
	signature := &ir.Function{Result: c.Type, Params: c.Operands()}
	for i := range signature.Params {
		signature.Locals = append(signature.Locals, ir.Variable{Name: "ab"[i : i+1], Storage: ir.Scalar(f.machine.OperandType(c, i))})
	}
	id, isKnown := f.lookUp(name)
	if !isKnown {
		return f.declare(ir.Symbol{Name: name, Pos: f.pos, Linkage: ir.External, Func: signature}).call(arguments)
	}
	// A module may declare the function too, or be the one that defines it.
	if int(id) < len(f.original.Symbols) {
		if own := f.original.Symbols[id]; own.Linkage == ir.Private || own.Func == nil || !agree(own.Func, signature) {
			f.err = source.Errorf(own.Pos, "%s is the name of the function that does %s for the %s; call this something else", name, c, f.machine.Title)
			return constant(c.Type, 0)
		}
	}
	return callee{id, c.Type}.call(arguments)
}

func agree(f, g *ir.Function) bool {
	return f.Result == g.Result && !f.Variadic &&
		slices.EqualFunc(f.Locals[:f.Params], g.Locals, func(a, b ir.Variable) bool { return a.Type == b.Type })
}
