package cfront

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

// The library's formatter is compiled for the program in hand. Each call of the printf family notes the features that
// it needs: printf("%-5d") needs console, minus, width and d. The formatter is then read with the macro USES_minus
// set to 1, USES_plus to 0 and so on, and what is not used folds away.

// formatter is the library's function that reads the macros.
const formatter = "__format"

// A feature is something that the formatter may leave out.
type feature string

// formatting is the set of features that a program uses.
type formatting map[feature]bool

var (
	// Of a call: it writes to the console, or to memory, perhaps of a given size; its result is used.
	callFeatures = []feature{"console", "memory", "size", "result"}
	// Of a format. Only one that cannot be read here has unknown.
	formatFeatures = []feature{"minus", "plus", "space", "hash", "zero", "width", "precision", "star", "h", "l", "idle_l", "ll", "j", "z", "L",
		"d", "u", "o", "x", "X", "p", "c", "s", "n", "e", "f", "g", "percent", "unknown"}
	// synonyms name the features that are not spelled as they are written.
	synonyms = map[string]feature{"-": "minus", "+": "plus", " ": "space", "#": "hash", "0": "zero", "%": "percent",
		"hh": "h", "t": "z", "i": "d", "E": "e", "F": "f", "G": "g"}
	// A number of more than four digits might overflow an int.
	directive = regexp.MustCompile(`^%([-+ #0]*)(\*|\d{0,4})(\.\*|\.\d{0,4}|)(hh|ll|[hljztL]|)([diuoxXpcsneEfFgG%])`)
)

// A printer is a function of the printf family.
type printer struct {
	format      int // the index of that argument
	destination []feature
}

var printers = map[string]printer{
	"printf": {0, []feature{"console"}}, "fprintf": {1, []feature{"console"}},
	"sprintf": {1, []feature{"memory"}}, "snprintf": {2, []feature{"memory", "size"}},
}

// formatFamily recognises a function of the printf family that the library is to supply.
func (p *program) formatFamily(object *tree.Object) (printer, bool) {
	member, ok := printers[strings.TrimPrefix(object.Name, "v")]
	if !ok || object.Class != tree.External || p.options.NoLibrary {
		return member, false
	}
	known := p.externals[object.Name]
	return member, known == nil || !known.Defined || p.private[known]
}

func (uses formatting) add(features ...feature) {
	for _, f := range features {
		uses[f] = true
	}
}

// useFreely allows for any call of a function.
func (uses formatting) useFreely(member printer) {
	uses.add(slices.Concat(formatFeatures, member.destination, []feature{"result"})...)
}

// read adds what a format uses.
func (uses formatting) read(format string) {
	spelled := func(text string) {
		if f, ok := synonyms[text]; ok {
			uses.add(f)
		} else if text != "" {
			uses.add(feature(text))
		}
	}
	for at := strings.IndexByte(format, '%'); at >= 0; at = strings.IndexByte(format, '%') {
		parts := directive.FindStringSubmatch(format[at:])
		if parts == nil {
			uses.add(formatFeatures...)
			return
		}
		flags, width, precision, length, conversion := parts[1], parts[2], parts[3], parts[4], parts[5]
		if length == "l" && strings.Contains("eEfFgGcs", conversion) {
			length = "idle_l" // it must be read, but needs no long
		}
		for _, text := range append(strings.Split(flags, ""), length, conversion) {
			spelled(text)
		}
		uses["width"] = uses["width"] || width != ""
		uses["precision"] = uses["precision"] || precision != ""
		uses["star"] = uses["star"] || width == "*" || precision == ".*"
		format = format[at+len(parts[0]):]
	}
}

func (uses formatting) macros() (macros []string) {
	for _, f := range slices.Concat(callFeatures, formatFeatures) {
		value := 0
		if uses[f] {
			value = 1
		}
		macros = append(macros, fmt.Sprintf("USES_%s=%d", f, value))
	}
	return macros
}

// formatterMacros spares a format that cannot be read the cost of wide arithmetic, if no quad can reach it.
func (p *program) formatterMacros() []string {
	layout := &p.options.Layout // with no quad, j means a long
	if p.formatting["unknown"] && !p.passesQuad && layout.Has(ir.Quad) && layout.Pointer != ir.Quad && p.isWhole() {
		p.formatting["ll"], p.formatting["j"] = false, false
	}
	return p.formatting.macros()
}

func isQuadOrItsAddress(e *tree.Expr) bool {
	return e.Type.IR == ir.Quad || e.Type.Kind == tree.Pointer && e.Type.Elem.IR == ir.Quad
}

// isWhole reports whether no code runs but the program's own and the run-time support's.
func (p *program) isWhole() bool {
	for object := range p.symbols {
		if !object.Defined && object.Name != "putchar" && object.Name != "exit" {
			return false
		}
	}
	main := p.externals["main"]
	return main != nil && main.Defined
}

// texts returns all the strings that a pointer may point to, or nil if they are not known.
func (p *program) texts(e *tree.Expr) []string {
	switch {
	case e.Form == tree.Convert && e.Type.Kind == tree.Pointer:
		return p.texts(e.X)
	case e.Form == tree.Choice:
		if y, z := p.texts(e.Y), p.texts(e.Z); y != nil && z != nil {
			return append(y, z...)
		}
	}
	object, offset := e.StaticAddress()
	if object == nil {
		return nil
	}
	if known := p.externals[object.Name]; known != nil && object.Class == tree.External {
		object = known
	}
	if text, known := object.Text(offset); known && object.Section == "" {
		return []string{text}
	}
	return nil
}

// noteFormat sees what a call needs of the formatter. It returns the call, or one that does the same without it.
func (f *function) noteFormat(call *tree.Expr, resultUsed bool) *tree.Expr {
	f.passesQuad = f.passesQuad || slices.ContainsFunc(call.List, isQuadOrItsAddress)
	callee, offset := call.X.StaticAddress()
	if callee == nil || offset != 0 {
		return call
	}
	member, ok := f.formatFamily(callee)
	if !ok {
		return call
	}
	var formats []string
	if member.format < len(call.List) {
		formats = f.texts(call.List[member.format])
	}
	if formats == nil {
		f.formatting.add(formatFeatures...)
	} else if plain := f.plainPrint(call, member, formats); plain != nil && callee.Name[0] != 'v' {
		for _, stream := range call.List[:member.format] {
			f.effect(stream)
		}
		return plain
	}
	for _, format := range formats {
		f.formatting.read(format)
	}
	if f.formatting.add(member.destination...); resultUsed {
		f.formatting.add("result")
	}
	return call
}

// plainPrint returns a call that stands in for printf("text") or printf("%s\n", text), or nil.
func (p *program) plainPrint(call *tree.Expr, member printer, formats []string) *tree.Expr {
	name, arguments := "", call.List[member.format:]
	switch format := arguments[0]; {
	case member.destination[0] != "console":
		return nil
	case len(arguments) == 1 && !strings.Contains(strings.Join(formats, ""), "%"):
		name = "__print_text"
	case len(arguments) == 2 && format.IsStatic() && formats[0] == "%s\n" && arguments[1].Type.Kind == tree.Pointer:
		name, arguments = "__print_line", arguments[1:]
	default:
		return nil
	}
	t := tree.FunctionOf(p.types.Int, []*tree.Type{p.types.PointerTo(p.types.Char)}, true, false)
	function := &tree.Expr{Form: tree.Var, Type: t, Object: &tree.Object{Name: name, Pos: call.Pos, Type: t, Class: tree.External}}
	plain := *call
	plain.X, plain.List = &tree.Expr{Form: tree.Addr, Type: p.types.PointerTo(t), X: function}, arguments
	return &plain
}
