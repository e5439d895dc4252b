// Package proof finds out whether a description can run out of registers on any input.
//
// A compilation runs out only in a statement that has had the last resort of package relief. Such a statement is one
// operator or move between operands in the frame, and nothing round it bears on it. So there are a few hundred of
// them, apart from the numbers in them, and each becomes a [check.Trial]:
//
//  1. Small programs have every kind of statement, leaf and call (programs.go). The real passes take them to the last resort.
//  2. Each statement that is new is cut out as a function of its own (statements.go).
//  3. The real matcher and state run over it, with the description's code cut down to what bears on registers (slice.go).
//     Constants, frame offsets and the like are unknowns (unknowns.go), and a condition on one is guessed (domain.go).
//
// With one register, and the rule `"const"(k) { r = alloc(word); if k > 255 { high = alloc(word) } }`,
// the trial of `:= _spill1 k` finishes for k up to 255, and runs out for the other guess. The input to try is `:= a 256`.
package proof

import (
	"errors"
	"slices"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/codegen/internal/stage"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/check"
)

// A Domain is one of a real compilation's values.
type Domain = md.Domain[*codegen.Gen, codegen.Operand]

// A prover makes the trials of a description.
type prover struct {
	*md.Description
	slicer *slicer
	domain *domain
	target *codegen.Target
	seen   map[situation]bool
	trials []check.Trial
}

// A situation is the key of a statement, and the kind of frame that it has.
type situation struct {
	key      string
	isStatic bool
}

// Trials returns those that together cover every input to a machine. It is given the domain
// of a real compilation, and the function that makes a description's target over a domain.
func Trials(d *md.Description, concrete Domain, load func(*md.Description, Domain) (*codegen.Target, error)) ([]check.Trial, error) {
	p := &prover{Description: d, slicer: newSlicer(d.Machine), seen: map[situation]bool{}}
	p.domain = &domain{concrete: concrete, machine: d.Machine, doubts: p.slicer.doubts}
	var err error
	if p.target, err = load(p.slicer.description(d), p.domain); err != nil {
		return nil, err
	}
	p.domain.attach(p.target)
	forms, areAll := formsOf(d.Machine)
	if !areAll {
		p.addDoubt(d.File.At(0), "arguments can fill the registers in too many ways")
	}
	for _, form := range forms {
		if err := p.addProgram(form); err != nil {
			p.addDoubt(d.File.At(0), "a program cannot be compiled: "+err.Error())
		}
	}
	for _, instruction := range d.Instructions {
		if p.slicer.copies(instruction.Lengthen) && p.slicer.movesTake(d) {
			p.addDoubt(instruction.Pos, "the far form of this instruction calls copy, and a move can take a register")
		}
	}
	return p.trials, nil
}

func (p *prover) addDoubt(pos source.Pos, doubt string) {
	p.trials = append(p.trials, func(func() bool) *check.Outcome { return &check.Outcome{Pos: pos, Doubt: doubt} })
}

// addProgram adds a trial for each statement of a form that no earlier one has had.
func (p *prover) addProgram(form form) error {
	module, err := ir.Parse(&source.File{Name: "input", Text: []byte(form.text(p.Machine, setting{}))})
	if err != nil {
		return err
	}
	p.domain.begin(func() bool { return false })
	on, err := p.target.Stage(module)
	if err != nil {
		return err
	}
	for id, symbol := range module.Symbols {
		if symbol.Func == nil || symbol.Linkage == ir.External {
			continue
		}
		for _, isStatic := range slices.Compact([]bool{false, p.Machine.Convention.StaticFrames}) {
			f, err := on.LastResort(ir.SymbolID(id), isStatic)
			if err != nil {
				return err
			}
			if p.isNew(f, "frame") && (p.slicer.copies(p.Hooks.Prologue) || p.slicer.copies(p.Hooks.Epilogue)) {
				p.addFrame(on, emptied(f))
			}
			for key, cut := range statementsOf(p.Machine, module, f) {
				if p.isNew(f, key) {
					p.addStatement(form, on, cut())
				}
			}
		}
	}
	return nil
}

func (p *prover) isNew(f *lir.Function, key string) bool {
	s := situation{key, f.Static}
	defer func() { p.seen[s] = true }()
	return !p.seen[s]
}

// addFrame tries the prologue and the epilogue, which can take a register only through a move.
func (p *prover) addFrame(on stage.Stage, f *lir.Function) {
	p.trials = append(p.trials, func(guess func() bool) *check.Outcome {
		if p.domain.begin(guess); isShortage(on.Enclose(f)) {
			return &check.Outcome{Pos: p.Hooks.Prologue.Pos, Doubt: "the prologue or the epilogue calls copy, and the move can take a register"}
		}
		return p.domain.doubt
	})
}

func (p *prover) addStatement(origin form, on stage.Stage, f *lir.Function) {
	if p.Machine.Convention.StaticFrames && !f.Static {
		origin = origin.recurring()
	}
	p.trials = append(p.trials, func(guess func() bool) *check.Outcome {
		p.domain.begin(guess)
		err := on.Match(f, p.domain.disguise(f))
		if !isShortage(err) {
			if err != nil && p.domain.doubt == nil {
				return &check.Outcome{Other: err}
			}
			return p.domain.doubt
		}
		o := &check.Outcome{Err: err, Rule: p.domain.failedRule, Pos: p.domain.failedAt(p.Description), Conditions: p.domain.conditions()}
		forms := []form{origin}
		if o.Rule < 0 {
			forms = append(forms, crowded(p.Machine, p.domain.moved))
		}
		o.Inputs = inputsOf(p.Machine, forms, p.domain.samples(), p.slicer.numbers)
		return o
	})
}

func isShortage(err *source.Error) bool { return err != nil && errors.Is(err, codegen.ErrRegisters) }
