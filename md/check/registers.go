package check

import (
	"errors"
	"iter"
	"slices"

	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/builtin"
	"github.com/affix/affix/md/lr"
)

// The code generator gives a trial for each of the statements in which it could finally run out of registers. Each is run
// for every way that the conditions on its numbers can go. If none runs out, no input does. One that does comes
// with programs that may show it, and those are replayed.

// A shortage is a run that ran out.
type shortage struct {
	pos        source.Pos
	rule       lr.RuleID // negative for a move of an argument or a result
	err        *source.Error
	conditions []string
	inputs     iter.Seq[string]
}

// checkRegisters adds to the report's claim, or withdraws it.
func (g *grammar) checkRegisters(report *Report, replay Replay) error {
	if g.Machine == nil || trialsOf == nil {
		return nil
	}
	shortages, findings, err := g.tryRegisters()
	if len(shortages) > 0 {
		findings = nil // what is in doubt can wait
	}
	for _, same := range groupBy(shortages, func(s shortage) source.Pos { return s.pos }) {
		findings = append(findings, g.registersFinding(same.members, replay))
	}
	if report.Findings = append(report.Findings, findings...); len(findings) > 0 {
		report.Proved = ""
	} else if report.Proved != "" {
		report.Proved += ", and never runs out of registers"
		if g.hasExterns() {
			report.Proved += " unless an extern takes them"
		}
	}
	return err
}

func (g *grammar) hasExterns() (found bool) {
	walker := md.Walker{Visit: func(e *md.Expr) bool {
		found = found || e.Builtin() == builtin.Extern
		return !found
	}}
	for _, r := range g.Routines {
		walker.Routine(r)
	}
	return found
}

// tryRegisters returns the runs that run out, and the reasons why others show nothing.
func (g *grammar) tryRegisters() (shortages []shortage, doubts []Finding, err error) {
	const mostGuesses, mostGuessesInAll, mostShortages = 200_000, 2_000_000, 16
	doubt := func(pos source.Pos, reason string) {
		if !pos.IsValid() {
			pos = g.Symbols[g.Statement].Pos
		}
		if !slices.ContainsFunc(doubts, func(f Finding) bool { return f.Pos == pos }) {
			doubts = append(doubts, Finding{Severity: Undecided, Kind: Limit, Pos: pos,
				Message: "the registers may or may not run out", Notes: []string{reason}})
		}
	}
	trials, err := trialsOf(g.Description)
	fuel := mostGuessesInAll
	for _, trial := range trials {
		p, found := paths{fuel: min(fuel, mostGuesses)}, 0
		fuel -= p.fuel
		finished := p.each(func() bool {
			switch o := trial(func() bool { p.spend(); return p.fork() }); {
			case o == nil || o.Other != nil:
			case o.Err == nil:
				doubt(o.Pos, o.Doubt)
			default:
				shortages, found = append(shortages, shortage{o.Pos, o.Rule, o.Err, o.Conditions, o.Inputs}), found+1
			}
			return found < mostShortages
		})
		if fuel += max(p.fuel, 0); !finished && found == 0 {
			doubt(source.Pos{}, "the conditions of one statement can go in too many ways")
			break
		}
	}
	return shortages, doubts, err
}

// registersFinding merges the shortages of one rule as written, and shows the first that is real.
func (g *grammar) registersFinding(shortages []shortage, replay Replay) Finding {
	slices.SortStableFunc(shortages, func(a, b shortage) int { return len(a.conditions) - len(b.conditions) })
	shown := confirm(shortages, replay)
	f := Finding{Kind: Registers, Pos: shown.pos, Input: shown.input, Replayed: shown.replayed, Notes: []string{shown.err.Message}}
	if !shown.replayed {
		f.Conditions = shown.conditions
	} else if shown.elsewhere {
		f.Notes = append(f.Notes, "this input runs out in another rule, which hides whether it does in this one")
	}
	if shown.rule < 0 {
		f.Message = "there are too few registers to move an argument or a result to the frame and back"
		f.Suggestion = "between a register and the frame, use no other, or one that is in no class"
		return f
	}
	rules := []lr.RuleID{shown.rule}
	for _, s := range shortages {
		rules = append(rules, s.rule)
	}
	f.Rules = g.ruleNames(distinct(rules))
	f.Message = "there are too few registers for " + list(f.Rules)
	f.Suggestion = "take an operand's register with reuse where it is no longer needed, or leave an operand in memory"
	return f
}

// A showing is a shortage with an input for it.
type showing struct {
	shortage
	input     string
	replayed  bool // the real matcher runs out on it
	elsewhere bool // but names another rule
}

// confirm looks for an input on which the real matcher has one of the shortages, first among the likeliest of each.
func confirm(shortages []shortage, replay Replay) (best showing) {
	const mostShortages, overhead = 24, 2_000
	budget := 2_000_000 // in bytes, since an input with a large frame is long
	for _, mostInputs := range [...]int{6, 1_000} {
		for _, s := range shortages[:min(len(shortages), mostShortages)] {
			tried := map[string]bool{}
			for text := range s.inputs {
				if best.input == "" {
					best = showing{shortage: s, input: text}
				}
				if replay == nil || budget < 0 {
					return best
				} else if len(tried) == mostInputs {
					break
				} else if tried[text] {
					continue
				}
				tried[text], budget = true, budget-overhead-len(text)
				if shown := s.show(text, replay); shown.replayed && !shown.elsewhere {
					return shown
				} else if shown.replayed && !best.replayed {
					best = shown
				}
			}
		}
		if best.replayed {
			break
		}
	}
	return best
}

func (s shortage) show(text string, replay Replay) showing {
	err := replay(&source.File{Name: "input", Text: []byte(text)})
	shown := showing{shortage: s, input: text, replayed: errors.Is(err, machine.ErrRegisters)}
	// A note names the rule. A move fails in whichever rule calls it.
	if located, ok := errors.AsType[*source.Error](err); ok && s.rule >= 0 {
		shown.elsewhere = !slices.Contains(located.Notes, s.err.Notes[len(s.err.Notes)-1])
	}
	return shown
}
