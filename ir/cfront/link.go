package cfront

import (
	"io/fs"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/check"
	"github.com/affix/affix/ir/cfront/internal/library"
	"github.com/affix/affix/ir/cfront/internal/parse"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/source"
)

// A program is the module being built. It starts from the exported definitions, the handlers and what is in named
// sections, and anything else gets a symbol only when code or data refers to it.
type program struct {
	options    Options
	types      *tree.Types
	predefined string
	cache      *parse.Cache
	builder    *ir.Builder
	externals  map[string]*tree.Object // the definition of each name, or else its fullest declaration
	roots      []*tree.Object
	private    map[*tree.Object]bool // external in C, but not exported
	symbols    map[*tree.Object]*symbol
	precise    map[string]*tree.Object // see floatConstant
	formatting formatting
	passesQuad bool      // in some call
	pending    []*symbol // in use, but not yet defined
	printers   []*symbol // the same, of the printf family
}

type symbol struct {
	id        ir.SymbolID
	name      string
	linkage   ir.Linkage
	object    *tree.Object
	signature ir.Signature
}

// knowsType reports whether the parameters of a function are known.
func (s *symbol) knowsType() bool { return s.object.Defined || s.object.Type.Prototyped }

func newProgram(options Options) *program {
	types := tree.NewTypes(options.Layout)
	return &program{options: options, types: types, predefined: check.Predefined(types), cache: parse.NewCache(), builder: ir.NewBuilder(),
		externals: map[string]*tree.Object{}, private: map[*tree.Object]bool{}, symbols: map[*tree.Object]*symbol{},
		precise: map[string]*tree.Object{}, formatting: formatting{}}
}

// add links a unit of the user's.
func (p *program) add(unit *tree.Unit) {
	for _, object := range unit.Objects {
		if object.Defined && (object.Class == tree.External || object.Section != "" || object.Interrupt) {
			p.roots = append(p.roots, object)
		}
		if object.Class != tree.External {
			continue
		}
		known := p.externals[object.Name]
		if known != nil && known.Defined && object.Defined {
			if !known.Tentative && !object.Tentative {
				panic(source.Errorf(object.Pos, "%s is already defined", object.Name).Notef("the first definition is at %s", known.Pos))
			}
			needAgreement(object, known)
		}
		if known == nil || fullness(object) > fullness(known) {
			p.externals[object.Name] = object
		}
		if known != nil {
			shareAttributes(object, known)
		}
	}
}

// shareAttributes gives two declarations of one thing what either says.
func shareAttributes(object, known *tree.Object) {
	if object.Section != "" {
		known.Place(object.Pos, object.Section)
	}
	known.Interrupt = known.Interrupt || object.Interrupt
	object.Section, object.Interrupt = known.Section, known.Interrupt
}

func fullness(object *tree.Object) int {
	switch {
	case object.Defined && !object.Tentative:
		return 3
	case object.Defined:
		return 2
	case object.Type.Prototyped || object.Type.IsComplete():
		return 1
	}
	return 0
}

// needAgreement lets two functions differ, since each call is fitted to the definition.
func needAgreement(object, known *tree.Object) {
	if (object.Type.Kind != tree.Function || known.Type.Kind != tree.Function) && !object.Type.Compatible(known.Type) {
		panic(source.Errorf(object.Pos, "%s is declared here as %s", object.Name, object.Type).Notef("but as %s at %s", known.Type, known.Pos))
	}
}

// resolve returns the object that an external name stands for.
func (p *program) resolve(object *tree.Object) *tree.Object {
	known := p.externals[object.Name]
	if known == nil {
		known, p.externals[object.Name] = object, object
	}
	if path, ok := library.FileDefining(object.Name); ok && !known.Defined && !p.options.NoLibrary {
		text, _ := fs.ReadFile(library.Source, path)
		var options parse.Options
		if object.Name == formatter {
			options.Defines = p.formatterMacros()
		}
		for _, defined := range p.read(&source.File{Name: parse.LibraryDir + "/" + path, Text: text}, options).Objects {
			if defined.Name == object.Name && defined.Defined {
				known, p.externals[object.Name], p.private[defined] = defined, defined, true
			}
		}
	}
	needAgreement(object, known)
	return known
}

// symbolOf returns the symbol of an object that is in use, and sees that it will be defined.
func (p *program) symbolOf(object *tree.Object) *symbol {
	if member, ok := p.formatFamily(object); ok {
		p.formatting.useFreely(member)
	}
	return p.symbolCalled(object, nil)
}

// symbolCalled takes the signature of a call, for a function of which nothing more is known.
func (p *program) symbolCalled(object *tree.Object, call *ir.Signature) *symbol {
	if object.Class == tree.External {
		object = p.resolve(object)
	} else if !object.Defined {
		tree.Fail(object.Pos, "%s is static and is used, but is never defined", object.Name)
	}
	if s := p.symbols[object]; s != nil {
		return s
	}
	s := &symbol{name: object.Name, object: object}
	if object.Class == tree.Static || p.private[object] {
		s.name, s.linkage = p.privateName(object), ir.Private
	}
	if t := object.Type; t.Kind != tree.Function {
		s.id = p.builder.DeclareData(s.name, p.storageOf(object))
	} else {
		if s.signature = p.signatureOf(t); call != nil && !s.knowsType() {
			s.signature = *call
			s.signature.Variadic = true // as it may be, and a caller's duties are then no fewer
		}
		s.id = p.builder.DeclareFunc(s.name, s.signature)
	}
	if object.Interrupt {
		p.builder.SetInterrupt(s.id)
	}
	if object.Section != "" {
		p.builder.SetSection(s.id, object.Section)
	}
	p.symbols[object] = s
	if _, prints := p.formatFamily(object); prints {
		p.printers = append(p.printers, s)
	} else if object.Defined {
		p.pending = append(p.pending, s)
	}
	return s
}

// privateName keeps clear of the names that are external, or may yet be: the library calls these two of the run-time's.
func (p *program) privateName(object *tree.Object) string {
	name := object.Name
	if known := p.externals[name]; name == "main" || name == "putchar" || name == "exit" || known != nil && known != object {
		name += ".local"
	}
	return p.builder.UniqueName(name)
}

func (p *program) defineAll() {
	if main := p.externals["main"]; main != nil && len(main.Params) > 0 && !p.options.NoLibrary {
		p.wrapMain(main)
	}
	for _, object := range p.roots {
		p.builder.At(object.Pos)
		p.symbolOf(object)
	}
	// The printf family comes last, when all its calls have been seen.
	for len(p.pending)+len(p.printers) > 0 {
		if len(p.pending) == 0 {
			p.pending, p.printers = p.printers, nil
		}
		s := p.pending[0]
		p.pending = p.pending[1:]
		if p.builder.At(s.object.Pos); s.object.Body != nil {
			p.defineFunction(s)
		} else {
			p.defineData(s)
		}
	}
}

// wrapMain stands between the run-time, which passes nothing, and a main that wants a count and lists of arguments.
func (p *program) wrapMain(main *tree.Object) {
	p.private[main] = true
	p.builder.At(main.Pos)
	wrapped := p.symbolOf(main)
	f := p.builder.Func("main", ir.Exported, ir.Signature{Result: wrapped.signature.Result})
	emptyList := f.Global(p.builder.Data(p.builder.UniqueName("main.arguments"), ir.Private, ir.ArrayOf(ir.Ptr, 1)))
	var arguments []ir.Expr
	for _, t := range wrapped.signature.Params {
		if t == ir.Ptr {
			arguments = append(arguments, emptyList)
		} else {
			arguments = append(arguments, f.Int(t, 0))
		}
	}
	if call := f.Call(wrapped.id, arguments...); call.Type() == ir.Void {
		f.Do(call)
	} else {
		f.Return(call)
	}
}
