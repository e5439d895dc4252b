package audit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/md/lr"
)

// A derivation is a cover, replayed so that each move can be examined.
type derivation struct {
	Cover
	moves  []move
	points []*codegen.Point // before each move
	owners []lr.Item        // for each move, the rule that uses the symbol it pushes, and where
	// refused is the first steering predicate that is false, no later than move refusedAt.
	refused   *codegen.Guard
	refuser   lr.RuleID
	refusedAt int
}

func (u *subject) derive(at *codegen.Point, moves []move) *derivation {
	d := &derivation{moves: moves, owners: make([]lr.Item, len(moves)), refusedAt: len(moves)}
	type symbol struct{ begun, pushed int } // the moves that did so
	var stack []symbol
	for i, m := range moves {
		d.points, d.owners[i] = append(d.points, at), lr.Item{Rule: m.rule}
		after, code, price := u.try(at, m)
		at, d.Price = after, d.plus(price)
		for _, line := range code {
			d.Code = append(d.Code, strings.Join(strings.Fields(line.Text), " "))
		}
		if m.rule == shift {
			stack = append(stack, symbol{i, i})
			continue
		}
		if !u.description.Rules[m.rule].Hidden {
			d.Rules = append(d.Rules, u.Rules[m.rule].Name)
		}
		below := len(stack) - len(u.Rules[m.rule].Right)
		right := append(stack[below:], symbol{i, i})
		for dot, s := range right {
			if s.pushed != i {
				d.owners[s.pushed] = lr.Item{Rule: m.rule, Dot: dot}
			}
			if guard := u.refusal(m.rule, dot, d.points[s.begun], true); guard != nil && s.begun < d.refusedAt {
				d.refused, d.refuser, d.refusedAt = guard, m.rule, s.begun
			}
		}
		stack = append(stack[:below], symbol{right[0].begun, i})
	}
	return d
}

// ruleAt returns the author's rule that a move serves.
func (u *subject) ruleAt(d *derivation, i int) lr.RuleID {
	if rule := d.moves[i].rule; rule != shift && !u.description.Rules[rule].Hidden {
		return rule
	}
	return d.owners[i].Rule
}

// explain finds the first move at which two covers part, and files the case under its cause.
func (u *subject) explain(r *Report, matched piece, cheaper []move) {
	got, want := u.derive(matched.start, matched.moves), u.derive(matched.start, cheaper)
	// One cover can be the other and then some chain rules; they part at the shorter one's last move.
	part, last := 0, min(len(got.moves), len(want.moves))-1
	for part < last && got.moves[part] == want.moves[part] {
		part++
	}
	first := matched.start.Token()
	found := Case{Statement: u.text(first, matched.end), Matcher: got.Cover, Cheapest: want.Cover}
	if pos := u.position(first); pos.IsValid() && !r.Generated {
		found.Position = pos.String()
	}
	winner, loser := u.ruleAt(got, part), u.ruleAt(want, part)
	cause := Cause{Winner: u.name(winner), Loser: u.name(loser)}
	if want.refused != nil && want.refusedAt <= part {
		cause.Loser = u.name(want.refuser)
		cause.Reason = fmt.Sprintf("%s is refused by %s, so %s wins", cause.Loser, want.refused.Text, cause.Winner)
		found.Fixes = []Fix{{Kind: Relax, Rule: cause.Loser, Predicate: want.refused.Text}}
	} else if rival, ok := u.counterpart(got.moves[part], want.moves[part:]); ok {
		cause.Loser = u.name(rival)
		cause.Reason = fmt.Sprintf("%s wins, where %s covers the same tokens for less", cause.Winner, cause.Loser)
		if rival == loser {
			found.Fixes = u.reordering(winner, loser)
		}
		found.Fixes = append(found.Fixes, Fix{Kind: Condition, Rule: cause.Winner})
	} else {
		cause.Reason = fmt.Sprintf("the matcher %s %s, where the cheapest cover %s %s",
			verb(got.moves[part]), cause.Winner, verb(want.moves[part]), cause.Loser)
		found.Fixes = u.fixes(got, want, part, matched.states[part])
	}
	r.add(cause, found)
}

// counterpart finds a rule among moves that makes the same of the same tokens as the matcher's reduction.
// The operands, and not what comes after them, then decide between the two.
func (u *subject) counterpart(matched move, moves []move) (lr.RuleID, bool) {
	if matched.rule == shift || u.description.Rules[matched.rule].Hidden {
		return 0, false
	}
	for _, m := range moves {
		if m.rule != shift && m.first == matched.first && m.lookahead == matched.lookahead && u.Rules[m.rule].Left == u.Rules[matched.rule].Left {
			return m.rule, m.rule != matched.rule
		}
	}
	return 0, false
}

// reordering moves the loser up, unless it is there already or one loop makes both rules.
func (u *subject) reordering(winner, loser lr.RuleID) []Fix {
	if above := u.name(winner); winner < loser && (above.Line != u.name(loser).Line || above.Included != u.name(loser).Included) {
		return []Fix{{Kind: Move, Rule: u.name(loser), Above: &above}}
	}
	return nil
}

func verb(m move) string {
	if m.rule == shift {
		return "shifts for"
	}
	return "reduces by"
}

func (u *subject) name(id lr.RuleID) Rule {
	pos := u.description.Rules[id].Pos
	return Rule{u.Rules[id].Name, pos.Line(), u.description.FileOf(pos)}
}

// fixes lists the edits that would each settle a conflict the other way, by the order of docs/descriptions.md.
func (u *subject) fixes(got, want *derivation, part int, state codegen.StateID) []Fix {
	winner, loser := u.ruleAt(got, part), u.ruleAt(want, part)
	lookahead := u.trace.Terminals[got.moves[part].lookahead]
	pattern := u.pattern(got, want, part)
	shifted, shifts := got.moves[part].rule == shift, want.moves[part].rule == shift
	if reduced := winner; (shifted || shifts) && u.Symbols[lookahead].Precedence.Level != 0 {
		if shifted {
			reduced = loser
		}
		if u.Rules[reduced].Precedence.Level != 0 {
			return []Fix{{Kind: Precedence, Rule: u.name(reduced), Predicate: u.Symbols[lookahead].Name}}
		}
	}
	if shifted {
		fix := Fix{Kind: Move, Rule: u.name(loser)}
		if rival := u.rankOfShift(state, lookahead, winner); rival < loser {
			fix.Above = new(u.name(rival))
		}
		if fix.Above == nil || !u.Rules[loser].Predicated {
			fix.Kind, fix.Predicate = Guard, "LAshift("+pattern+")"
		}
		return []Fix{fix}
	}
	fixes := u.reordering(winner, loser)
	if pattern != "" {
		return append(fixes, Fix{Kind: Guard, Rule: u.name(winner), Predicate: "!LAshift(" + pattern + ")"})
	}
	return append(fixes, Fix{Kind: Condition, Rule: u.name(winner)})
}

// rankOfShift returns the earliest rule under way that the look-ahead continues.
func (u *subject) rankOfShift(state codegen.StateID, lookahead codegen.TerminalID, owner lr.RuleID) lr.RuleID {
	var rules []lr.RuleID
	for _, it := range u.target.Grammar.States[state].Items {
		rest := u.Rules[it.Rule].Right[it.Dot:]
		if it.Dot > 0 && len(rest) > 0 && u.admits(rest, lookahead) && !u.description.Rules[it.Rule].Hidden {
			rules = append(rules, lr.RuleID(it.Rule))
		}
	}
	if len(rules) == 0 {
		return owner
	}
	return slices.Min(rules)
}

// pattern spells the coming tokens, as far as the two covers give them to different rules.
func (u *subject) pattern(got, want *derivation, part int) string {
	const longest = 8
	owners := map[int32]lr.Item{}
	for i := part; i < len(got.moves); i++ {
		if m := got.moves[i]; m.rule == shift {
			owners[m.first] = got.owners[i]
		}
	}
	var words []string
	needed := 1
	for i := part; i < len(want.moves) && len(words) < longest; i++ {
		if m := want.moves[i]; m.rule == shift {
			if words = append(words, u.spell(want.owners[i])); owners[m.first] != want.owners[i] {
				needed = len(words)
			}
		}
	}
	return strings.Join(words[:min(needed, len(words))], " ")
}

// spell returns a terminal as its rule has it: a particular number is a guard on a more general terminal.
func (u *subject) spell(it lr.Item) string {
	for _, guard := range u.target.Grammar.Rules[it.Rule].Guards {
		if _, err := strconv.ParseInt(guard.Text, 0, 64); err == nil && int(guard.At) == it.Dot {
			return guard.Text
		}
	}
	return u.Symbols[u.Rules[it.Rule].Right[it.Dot]].Name
}
