package combine

import (
	"slices"
	"strings"
	"sync"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// Package expand finds the carry between the halves of a number by a comparison, which is right wherever allocation
// puts its moves. If it has put none among those statements, they become one, whose rule can use the machine's carry:
//
//	:= h + h b
//	:= l + l a              +c l h a b
//	>=u l a past
//	:= h + h 1
//	past:
//
// No flag is then live between two actions, so no spill, move or address can clobber one.

// An idiom is the words of some statements. A capital is the same operand each time: L and H are the
// halves that change, A and B those of the other number, and P and Q labels. S is the top bit.
type idiom struct {
	op         ir.Op
	words      []string
	statements int
}

var idioms = sync.OnceValue(func() (all []idiom) {
	add := func(op ir.Op, before string, tests []string, after string) {
		for _, test := range tests {
			text := before + " ; " + test + " ; " + after
			all = append(all, idiom{op, strings.Fields(strings.ReplaceAll(text, ";", "")), 1 + strings.Count(text, ";")})
		}
	}
	noCarry, isEven := spellings(">=u <=u <u >u", "L", "A"), spellings("== == != !=", "& H 1", "0")
	topIsClear := slices.Concat(spellings(">= <= < >", "L", "0"), spellings("<u >u >=u <=u", "L", "S"), spellings("== == != !=", "& L S", "0"))
	add(ir.AddPair, ":= H + H B ; := L + L A", noCarry, ":= H + H 1 ; P:")
	add(ir.SubPair, ":= H - H B", noCarry, ":= H - H 1 ; P: ; := L - L A")
	for _, doubled := range []string{"+ H H", "<< H 1", "<<1 H"} {
		add(ir.ShlPair, ":= H "+doubled, topIsClear, ":= H + H 1 ; P: ; := L "+strings.ReplaceAll(doubled, "H", "L"))
	}
	for _, low := range []string{">>u L 1", ">>u1 L"} {
		for i, high := range []string{">> H 1", ">>u H 1", ">>1 H", ">>u1 H"} {
			add(ir.ShrPair+ir.Op(i%2), ":= L "+low, isEven, ":= L + L S ; P: ; := H "+high)
		}
	}
	return all
})

// spellings returns the ways to branch to P, given a relation, its mirror image, and the negations of the two.
func spellings(relations, x, y string) []string {
	r, forward, back := strings.Fields(relations), " "+x+" "+y, " "+y+" "+x
	return []string{r[0] + forward + " P", r[1] + back + " P", r[2] + forward + " Q ; goto P ; Q:", r[3] + back + " Q ; goto P ; Q:"}
}

// A binding has the operands that an idiom's capitals stand for.
type binding struct{ L, H, A, B, P, Q []ir.Token }

func (b *binding) of(capital byte) *[]ir.Token {
	return [...]*[]ir.Token{&b.L, &b.H, &b.A, &b.B, &b.P, &b.Q}[strings.IndexByte("LHABPQ", capital)]
}

// match reports whether tokens begin with an idiom.
func (b *binding) match(words []string, tokens []ir.Token) bool {
	t := tokens[0].Type
	for _, word := range words {
		if len(tokens) == 0 {
			return false
		}
		token, span, ok := tokens[0], int32(1), false
		switch word {
		case "L", "H", "A", "B", "P", "Q":
			operand := b.of(word[0])
			if span = token.Span; *operand == nil {
				*operand = tokens[:span]
			}
			ok = slices.Equal(*operand, tokens[:span])
		case "P:", "Q:":
			ok = token.Op == ir.Label && token.Value == (*b.of(word[0]))[0].Value
		case "0", "1":
			ok = token.Op == ir.Const && token.Value == int64(word[0]-'0')
		case "S":
			ok = token.Op == ir.Const && token.Value == -1<<(8*t.Size()-1)
		default:
			ok = token.Op.String() == word && (token.Type == t || token.Op == ir.Goto)
		}
		if tokens = tokens[span:]; !ok {
			return false
		}
	}
	return true
}

// A fuser finds the idioms of one function.
type fuser struct {
	*lir.Function
	machine *machine.Machine
	matches func(ir.Token) bool
	uses    []int32 // by label, once counted
}

// fuseCarries rewrites f over itself.
func fuseCarries(m *machine.Machine, f *lir.Function, matches func(ir.Token) bool) {
	c := fuser{Function: f, machine: m, matches: matches}
	tokens, statements := f.Tokens[:0], f.Statements[:0]
	for s := 0; s < len(f.Statements); {
		own, statement, count := c.fuse(s)
		statement.First = int32(len(tokens))
		tokens, statements, s = append(tokens, own...), append(statements, statement), s+count
	}
	f.Tokens, f.Statements = tokens, statements
}

// fuse returns what stands for count statements from the first.
func (c *fuser) fuse(first int) (tokens []ir.Token, statement lir.Statement, count int) {
	const shortest = 5
	statement, tokens = c.Statements[first], c.TokensOf(first)
	if first+shortest > len(c.Statements) || len(tokens) < 4 || tokens[0].Op != ir.Assign || tokens[3] != tokens[1] {
		return tokens, statement, 1
	}
	for _, idiom := range idioms() {
		head, b := ir.Token{Op: idiom.op, Type: tokens[0].Type}, binding{}
		if !c.matches(head) || !b.match(idiom.words, c.Tokens[statement.First:]) || !c.areApart(&b, statement.Busy) || c.isShared(b.P) || c.isShared(b.Q) {
			continue
		}
		fused := statement
		for _, other := range c.Statements[first:][:idiom.statements] {
			if other.Flatness != lir.AsWritten || other.Boundary != lir.Inside {
				return tokens, statement, 1
			}
			fused.Stable &= other.Stable
		}
		fused.Dying, fused.Goal = 0, 0
		tokens = slices.Concat([]ir.Token{head}, b.L, b.H, b.A, b.B)
		tokens[0].Span = int32(len(tokens))
		return tokens, fused, idiom.statements
	}
	return tokens, statement, 1
}

// isShared reports whether more than one branch goes to a label, if there is one. It is first asked before any token has moved.
func (c *fuser) isShared(label []ir.Token) bool {
	if c.uses == nil {
		c.uses = make([]int32, c.Labels)
		for _, token := range c.Tokens {
			if token.Op == ir.LabelRef {
				c.uses[token.Label()]++
			}
		}
		for _, label := range slices.Concat(c.Tables...) {
			c.uses[label]++
		}
	}
	return label != nil && c.uses[label[0].Label()] > 1
}

// areApart reports whether the halves are ordinary locals, and a change to either is a change to no other operand.
func (c *fuser) areApart(b *binding, busy machine.Units) bool {
	operands := slices.Concat(b.L, b.H, b.A, b.B)
	for i, half := range operands[:2] {
		if half.Op != ir.Local || c.Locals[half.Local()].Kind != lir.Movable {
			return false
		}
		for _, other := range operands[i+1:] {
			if other.Volatile {
				return false
			} else if other.Op != ir.Local {
				continue
			}
			units := c.machine.Registers[lir.Reg(other)].Units
			isSame := lir.Reg(half) == 0 && units == 0 && c.Locals[half.Local()].SharesHome(&c.Locals[other.Local()])
			if isSame || units&c.machine.Registers[lir.Reg(half)].Units != 0 || units&^busy != 0 {
				return false
			}
		}
	}
	return true
}
