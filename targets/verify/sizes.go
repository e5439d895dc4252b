package verify

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/affix/affix/codegen"
)

// Declared sizes are held to the assembler's without reading any machine code: the distance between two symbols is the size.
//
//	from_0:  mov $1, r0
//	to_0:

// A measurement is an instruction with the bytes that the assembler gave it.
type measurement struct {
	codegen.Line
	real int64
}

func (b *bench) canMeasure() bool {
	return b.Description().Tools.ListsSymbols() && b.Description().Tools.Size != nil
}

// measure assembles a trial's code again, with a label on each side of every distinct instruction.
func (b *bench) measure(ctx context.Context, t *trial) ([]measurement, error) {
	const most = 1500 // old object formats have little room for symbols
	syntax := &b.Description().Machine.Syntax
	name := func(side string, i int) string {
		return syntax.Spell(fmt.Sprint(side, "_", i))
	}
	var labelled bytes.Buffer
	var sizes []measurement
	seen := map[feature]bool{}
	rest := t.assembly
	for _, f := range t.trace.Functions {
		for _, line := range f.Code {
			at := bytes.Index(rest, []byte("\n"+line.Text+"\n"))
			if at < 0 {
				continue
			}
			end, form := at+1+len(line.Text), formOf(line)
			if line.Site == codegen.NoSite || seen[form] || len(sizes) == most {
				labelled.Write(rest[:end])
			} else {
				fmt.Fprintf(&labelled, "%s\n%s\n%s\n%s", rest[:at], syntax.Definition(name("from", len(sizes))), line.Text, syntax.Definition(name("to", len(sizes))))
				seen[form], sizes = true, append(sizes, measurement{Line: line})
			}
			rest = rest[end:]
		}
	}
	labelled.Write(rest)
	object, err := b.tools.Assemble(ctx, labelled.Bytes())
	if err != nil {
		return nil, fmt.Errorf("measuring instructions: %w", err)
	}
	for i := range sizes {
		from, hasFrom := object.Symbols[name("from", i)]
		to, hasTo := object.Symbols[name("to", i)]
		if !hasFrom || !hasTo {
			return nil, fmt.Errorf("measuring instructions: the symbols command does not list the label %s", name("from", i))
		}
		sizes[i].real = int64(to - from)
	}
	return sizes, nil
}

// formOf hashes an instruction but for its symbols and labels, which are the words with an underscore.
func formOf(line codegen.Line) feature {
	form := mix(feature(line.Site), line.Size)
	for word := range strings.FieldsFuncSeq(line.Text, func(c rune) bool { return strings.ContainsRune("\t ,()[]+", c) }) {
		if !strings.Contains(word, "_") {
			for _, c := range word {
				form = mix(form, int64(c))
			}
		}
		form = mix(form, 0)
	}
	return form
}

// addSizes counts measurements, and keeps the worst example of each instruction that is declared too small.
func (v *verifier) addSizes(sizes []measurement) {
	for _, m := range sizes {
		v.report.Measured++
		if m.real < m.Size {
			v.report.Overstated++
		}
		id := v.Description().Machine.Sites[m.Site].Instruction
		if worst := v.undersized[id]; m.real-m.Size > worst.Real-worst.Declared {
			v.undersized[id] = Undersized{
				Place:   Place{v.Description().Machine.Instructions[id].Name, v.Description().Instructions[id].Pos.Line(), v.Description().FileOf(v.Description().Instructions[id].Pos)},
				Example: strings.Join(strings.Fields(m.Text), " "), Declared: m.Size, Real: m.real,
			}
		}
	}
}
