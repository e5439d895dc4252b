package codegen_test

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/affix/affix/ir"
)

// A tangler writes a program whose control flow is hard on an allocator: many long-lived variables, nested loops that
// each favour a few of them, calls, and branches and switches to anywhere. It ends, since each jump back burns fuel.
type tangler struct {
	strings.Builder
	dice      *rand.Rand
	variables []tangled
	blocks    int // that are to be written
	written   int
	labels    int
	padding   int // idle statements after each block, which add tokens and no code
}

type tangled struct {
	name string
	typ  ir.Type
}

const deepestTangle = 3

// tangle returns the program for a seed, with a function of at least so many tokens.
func tangle(seed uint64, layout ir.Layout, tokens int) string {
	w := &tangler{dice: rand.New(rand.NewPCG(seed, 0))}
	w.blocks = 10 + w.dice.IntN(50)
	w.padding = (tokens + 3*w.blocks - 1) / (3 * w.blocks)
	w.line("var table: word[8] = 3, 1, 4, 1, 5, 9, 2, 6\nvar total: word")
	w.line("func mix(a, b: word): word { := total + * total 5 ^ a b; return - total a }")
	w.line("func tangle(first, second: word): word {\nvar fuel: word = 200\nvar idle: word = 0\nvar p: ptr = &table")
	w.variables = []tangled{{"first", ir.Word}, {"second", ir.Word}}
	types := []ir.Type{ir.Word, ir.Word, ir.Word, ir.Byte, ir.Long, ir.Long, ir.Quad, ir.Double}
	for i := range 2 + w.dice.IntN(10<<w.dice.IntN(4)) {
		if t := types[w.dice.IntN(len(types))]; layout.Has(t) {
			w.line("var v%d: %s", i, t)
			w.variables = append(w.variables, tangled{fmt.Sprint("v", i), t})
			w.assign(w.variables[len(w.variables)-1], fmt.Sprintf("+ first %d", i))
		}
	}
	for depth := range deepestTangle {
		w.line("var count%d: word = 0", depth)
	}
	for w.written < w.blocks {
		w.region(w.variables, 0)
	}
	if w.line("b%d:", w.blocks); seed%4 == 0 {
		w.staircase()
	}
	for _, v := range w.variables {
		if w.dice.IntN(4) > 0 {
			w.line(":= total + * total 3 %s", v.asWord())
		}
	}
	w.line("return total }\n:= total call tangle(%d, 77); call putchar(total); call putchar(>> total 8)", seed%1000)
	return w.String()
}

func (w *tangler) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *tangler) label() string {
	w.labels++
	return fmt.Sprint("l", w.labels)
}

func (w *tangler) pick(from []tangled) tangled { return from[w.dice.IntN(len(from))] }

func (v tangled) asWord() string {
	switch {
	case v.typ.IsFloat():
		return "ftoi.word " + v.name
	case v.typ < ir.Word:
		return "sext.word " + v.name
	case v.typ > ir.Word:
		return fmt.Sprintf("trunc.word ^ %s >> %[1]s %d", v.name, 8*v.typ.Size()-16)
	}
	return v.name
}

func (w *tangler) assign(v tangled, word string) {
	if v.typ.IsFloat() {
		word = "itof & 255 " + word
	}
	w.line(":= %s %s", v.name, word)
}

// region writes a block, or a counted loop of regions.
func (w *tangler) region(hot []tangled, depth int) {
	if depth == deepestTangle || w.dice.IntN(3) > 0 {
		w.block(hot)
		return
	}
	top := w.label()
	hot = []tangled{w.pick(hot), w.pick(w.variables), w.pick(w.variables), w.pick(w.variables)}[:2+w.dice.IntN(3)]
	w.line(":= count%d 3\n%s:", depth, top)
	for range 1 + w.dice.IntN(3) {
		w.region(hot, depth+1)
	}
	w.line(":= count%d - count%[1]d 1; > count%[1]d 0 %s", depth, top)
}

func (w *tangler) block(hot []tangled) {
	if w.written < w.blocks {
		w.line("b%d:", w.written)
		w.written++
		w.WriteString(strings.Repeat(":= idle idle\n", w.padding))
	}
	for range 1 + w.dice.IntN(4) {
		w.statement(w.pick(hot), w.pick(hot), w.pick(hot))
	}
	stay, x := w.label(), w.pick(hot).asWord()
	jump := ""
	switch w.dice.IntN(8) {
	case 0, 1:
		jump = fmt.Sprintf("== & %s 3 1 %s", x, w.target())
	case 2:
		jump = fmt.Sprintf("!= & %s 3 0 %s; goto %s", x, stay, w.target())
	case 3:
		jump = fmt.Sprintf("switch & %s 7 %s (%s, %s, %[2]s, %[3]s, %[5]s)", x, stay, w.target(), w.target(), w.target())
	case 4:
		jump = fmt.Sprintf("switch & %s 3 %s (%s, %[3]s, %s)", x, w.target(), stay, w.target())
	default:
		return
	}
	w.line(":= fuel - fuel 1; < fuel 0 %s; %s\n%[1]s:", stay, jump)
}

// target is mostly near, or every loop would lie in all the others.
func (w *tangler) target() string {
	if w.dice.IntN(8) == 0 {
		return fmt.Sprint("b", w.dice.IntN(w.blocks))
	}
	return fmt.Sprint("b", min(max(w.written-2+w.dice.IntN(6), 0), w.blocks))
}

func (w *tangler) statement(v, a, b tangled) {
	switch kind := w.dice.IntN(12); {
	case kind == 0:
		w.assign(v, fmt.Sprintf("call mix(%s, %s)", a.asWord(), b.asWord()))
	case kind == 1:
		w.assign(v, fmt.Sprintf("/u %s | %s 1", a.asWord(), b.asWord()))
	case kind == 2:
		w.assign(v, a.asWord())
	case kind == 3:
		w.line(":= p + &table & %s 6; := total + total @ p; := p + p 2; := p + p 2; := p - p 2; := @.word p %s", a.asWord(), b.asWord())
	case kind == 4:
		w.assign(v, strings.Repeat(fmt.Sprintf("- * %s %s ", a.asWord(), b.asWord()), 1+w.dice.IntN(6))+"total")
	case kind == 5 && v.typ == a.typ:
		w.line(":= %s %s", v.name, a.name)
	case v.typ.IsFloat():
		w.line(":= %s - 100.0 %[1]s", v.name)
	default:
		w.line(":= %s + << %[1]s 1 ^ %[1]s %s", v.name, a.asWord())
	}
}

// staircase runs backwards through the text, so that liveness climbs one step a sweep.
func (w *tangler) staircase() {
	const steps = 40
	w.line("goto step%d\nstep0: goto landing", steps)
	for step := range steps {
		w.line("step%d:", step+1)
		w.statement(w.pick(w.variables), w.pick(w.variables), w.pick(w.variables))
		w.line("goto step%d", step)
	}
	w.line("landing:")
}
