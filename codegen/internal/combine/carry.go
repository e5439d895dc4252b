package combine

import (
	"slices"
	"strings"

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
// halves that change, A and B those of the other number, and P a label. S is the top bit.
type idiom struct {
	op    ir.Op
	words []string
}

var idioms = func() (all []idiom) {
	add := func(op ir.Op, text string) { all = append(all, idiom{op, strings.Fields(text)}) }
	add(ir.AddPair, ":= H + H B  := L + L A  >=u L A P  := H + H 1  P:")
	add(ir.SubPair, ":= H - H B  >=u L A P  := H - H 1  P:  := L - L A")
	add(ir.ShlPair, ":= H + H H  >= L 0 P  := H + H 1  P:  := L + L L")
	add(ir.ShlPair, ":= H << H 1  >= L 0 P  := H + H 1  P:  := L << L 1")
	add(ir.ShlPair, ":= H <<1 H  >= L 0 P  := H + H 1  P:  := L <<1 L")
	for _, low := range []string{">>u L 1", ">>u1 L"} {
		for op, high := range []string{">> H 1", ">>u H 1", ">>1 H", ">>u1 H"} {
			add(ir.ShrPair+ir.Op(op%2), ":= L "+low+"  == & H 1 0 P  := L + L S  P:  := H "+high)
		}
	}
	return all
}()

// A binding has the operands that an idiom's capitals stand for.
type binding map[string][]ir.Token

// match returns the length of the idiom at the start of tokens, or 0.
func (b binding) match(words []string, tokens []ir.Token) (length int) {
	t := tokens[0].Type
	for _, word := range words {
		if length == len(tokens) {
			return 0
		}
		token, span, ok := tokens[length], 1, false
		switch word {
		case "L", "H", "A", "B", "P":
			span = int(token.Span)
			if b[word] == nil {
				b[word] = tokens[length:][:span]
			}
			ok = slices.Equal(b[word], tokens[length:][:span])
		case "P:":
			ok = token.Op == ir.Label && token.Value == b["P"][0].Value
		case "0", "1":
			ok = token.Op == ir.Const && token.Value == int64(word[0]-'0')
		case "S":
			ok = token.Op == ir.Const && token.Value == -1<<(8*t.Size()-1)
		default:
			ok = token.Op.String() == word && token.Type == t
		}
		if length += span; !ok {
			return 0
		}
	}
	return length
}

// A fuser finds the idioms of one function.
type fuser struct {
	*lir.Function
	machine *machine.Machine
	matches func(ir.Token) bool
	uses    []int32 // by label
}

func fuseCarries(m *machine.Machine, f *lir.Function, matches func(ir.Token) bool) {
	c := fuser{f, m, matches, make([]int32, f.Labels)}
	for _, token := range f.Tokens {
		if token.Op == ir.LabelRef {
			c.uses[token.Label()]++
		}
	}
	for _, label := range slices.Concat(f.Tables...) {
		c.uses[label]++
	}
	var tokens []ir.Token
	var statements []lir.Statement
	for s := 0; s < len(f.Statements); {
		own, statement, count := c.fuse(s)
		statement.First = int32(len(tokens))
		tokens, statements, s = append(tokens, own...), append(statements, statement), s+count
	}
	f.Tokens, f.Statements = tokens, statements
}

// fuse returns what stands for count statements from the first.
func (c *fuser) fuse(first int) (tokens []ir.Token, statement lir.Statement, count int) {
	const length = 5 // of every idiom
	statement, tokens = c.Statements[first], c.TokensOf(first)
	if first+length > len(c.Statements) || len(tokens) < 4 || tokens[0].Op != ir.Assign || tokens[1].Op != ir.Local || tokens[3] != tokens[1] {
		return tokens, statement, 1
	}
	fused := statement
	for _, other := range c.Statements[first:][:length] {
		if other.Flatness != lir.AsWritten || other.Boundary != lir.Inside {
			return tokens, statement, 1
		}
		fused.Stable &= other.Stable
	}
	fused.Dying, fused.Goal = 0, 0
	for _, idiom := range idioms {
		head, b := ir.Token{Op: idiom.op, Type: tokens[0].Type}, binding{}
		if c.matches(head) && b.match(idiom.words, c.Tokens[statement.First:]) > 0 && c.areApart(b, fused.Busy) && c.uses[b["P"][0].Label()] == 1 {
			tokens = slices.Concat([]ir.Token{head}, b["L"], b["H"], b["A"], b["B"])
			tokens[0].Span = int32(len(tokens))
			return tokens, fused, length
		}
	}
	return tokens, statement, 1
}

// areApart reports whether the halves are ordinary locals, and a change to either is a change to no other operand.
func (c *fuser) areApart(b binding, busy machine.Units) bool {
	operands := slices.Concat(b["L"], b["H"], b["A"], b["B"])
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
