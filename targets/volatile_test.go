package targets_test

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/targets"
)

// These tests count volatile accesses in the assembly text. Every volatile, a "port", has a
// number from 1200 up, which is its address, its distance from a pointer, or the end of its name.
var portOperand = regexp.MustCompile(`^(?:\*\$?)?(?:_?port)?(12\d\d)(?:\+(\d+))?(?:\(.*\))?$`)

// An access reads like "read 2 bytes at 1216".
type access string

func accessOf(verb string, size, port int) access {
	return access(fmt.Sprintf("%s %d bytes at %d", verb, size, port))
}

// A dialect has patterns for the instructions that may name a port: as their last operand, by what they do
// to it, and as a source. The group that matches is a key of sizes. Any other instruction is a fault.
type dialect struct {
	reads, writes, modifies, source string
	sizes                           map[string]int
	widestInteger                   int
	namesAddresses                  bool // a number can be an address
	bytewise                        bool // floats too go a byte at a time, and no instruction shows a port's distance from a pointer
	softFloats                      bool // they move as integers do
}

var dialects = map[string]dialect{
	"pdp11": {
		reads: `(?:tst|cmp|bit)(b?)`, writes: `mov(b?)|st(f|cff)`, source: `(?:mov|cmp|bit)(b?)|ld(f|cff)`,
		modifies: `(?:bic|bis|inc|dec|com|add|sub|xor)(b?)`,
		sizes:    map[string]int{"b": 1, "": 2, "cff": 4, "f": 8}, widestInteger: 2, namesAddresses: true,
	},
	"vax": {
		reads:    `(?:tst|cmp|bit|push)(.)`,
		writes:   `(?:mov|clr|mcom|mneg|ash|cvt.|movz.)(.)|...(.)3|(?:extz?v|mova.)()`,
		modifies: `(?:inc|dec)(.)|...(.)2`,
		source:   `(?:mov|cmp|bit)(.)|...(.)[23]`,
		sizes:    map[string]int{"b": 1, "w": 2, "l": 4, "": 4, "f": 4, "q": 8, "d": 8}, widestInteger: 8, namesAddresses: true,
	},
	"amd64": {
		writes: `mov([bwlq]|s[sd])`, source: `mov([bwlq]|s[sd])|movz([bw])l`,
		modifies: `(?:add|sub|and|or|xor|inc|dec|neg|not)(.)`,
		sizes:    map[string]int{"b": 1, "w": 2, "l": 4, "ss": 4, "q": 8, "sd": 8}, widestInteger: 8,
	},
	"m68k": {
		writes: `f?(?:move|clr)\.(.)|move(m)\.l`, source: `f?movea?\.(.)|move(m)\.l`, modifies: `(?:add|sub)q\.(.)`,
		sizes: map[string]int{"b": 1, "w": 2, "l": 4, "s": 4, "d": 8, "m": 8}, widestInteger: 8, namesAddresses: true,
	},
	"mos6502": {reads: `ld(a)`, writes: `st(a)`, sizes: map[string]int{"a": 1}, widestInteger: 1, namesAddresses: true, bytewise: true},
	"riscv64": {
		reads: `f?l([bhwd])`, writes: `f?s([bhwd])`,
		sizes: map[string]int{"b": 1, "h": 2, "w": 4, "d": 8}, widestInteger: 8,
	},
}

var branchLine = regexp.MustCompile(`^(?:b|f?j|sob|aob|dbra).*?(L\d+_\d+)$|^case`)

// accessReader returns a function that lists what some instructions do to ports. An access between
// a branch and its label might be skipped, so that is listed as a fault, as are a deferred mode and an instruction that d does not know.
func (d dialect) accessReader() func(code []string) []access {
	compile := func(pattern string) *regexp.Regexp { return regexp.MustCompile("^(?:" + pattern + ")$") }
	type use struct {
		mnemonics *regexp.Regexp
		verbs     []string
	}
	asSource := []use{{compile(d.source), []string{"read"}}}
	asLast := []use{{compile(d.reads), []string{"read"}}, {compile(d.writes), []string{"write"}}, {compile(d.modifies), []string{"read", "write"}}}
	return func(code []string) (found []access) {
		awaited, placed := map[string]bool{}, map[string]bool{}
		for _, line := range code {
			if label, ok := strings.CutSuffix(line, ":"); ok {
				placed[label] = true
				delete(awaited, label)
			}
			mnemonic, rest, _ := strings.Cut(strings.TrimSuffix(line, ", t6"), "\t")
			operands := strings.Split(rest, ", ")
			for i, operand := range operands {
				port := portOperand.FindStringSubmatch(operand)
				if port == nil {
					continue
				}
				uses := asSource
				if i == len(operands)-1 {
					uses = asLast
				}
				at := slices.IndexFunc(uses, func(u use) bool { return u.mnemonics.MatchString(mnemonic) })
				if at < 0 || len(awaited) > 0 || operand[0] == '*' && operand[1] != '$' {
					found = append(found, access("FAULT "+line))
					continue
				}
				number, _ := strconv.Atoi(port[1])
				offset, _ := strconv.Atoi(port[2])
				size := d.sizes[strings.Join(uses[at].mnemonics.FindStringSubmatch(mnemonic)[1:], "")]
				for _, verb := range uses[at].verbs {
					found = append(found, accessOf(verb, size, number+offset))
				}
			}
			if branch := branchLine.FindStringSubmatch(line); branch != nil && !placed[branch[1]] {
				awaited[branch[1]] = true
			}
		}
		return found
	}
}

// A piece is IR text, and the volatile accesses that it makes.
type piece struct {
	text     string
	accesses []access
}

// A portWriter writes statements about the ports of one target.
type portWriter struct {
	dialect
	layout   ir.Layout
	formulas []formula
	*rand.Rand
}

func portNumber(t ir.Type, second bool) int {
	if second {
		return 1208 + 16*int(t-ir.Byte)
	}
	return 1200 + 16*int(t-ir.Byte)
}

// port returns one of a type's two ports, spelled in one of three ways.
func (w portWriter) port(verb string, t ir.Type, second bool, spelling int) piece {
	number := portNumber(t, second)
	p := piece{fmt.Sprint("port", number), w.accesses(verb, t, number)}
	if spelling == 1 && !w.bytewise {
		p.text = fmt.Sprintf("@.%s.volatile + p %d", t, number)
	} else if spelling == 2 && w.namesAddresses {
		p.text = fmt.Sprintf("@.%s.volatile %d", t, number)
	}
	return p
}

// accesses returns those that it takes to read or write a whole port.
func (d dialect) accesses(verb string, t ir.Type, number int) (all []access) {
	size := t.Size()
	if t.IsInteger() || d.bytewise || d.softFloats {
		size = min(size, max(d.widestInteger, 1))
	}
	for at := 0; at < t.Size(); at += size {
		all = append(all, accessOf(verb, size, number+at))
	}
	return all
}

// leaves returns the ports, other variables, and the constants that make an operation trivial or narrow.
func (w portWriter) leaves(t ir.Type, spelling int) []piece {
	leaves := []piece{w.port("read", t, false, spelling), w.port("read", t, true, spelling), {text: "local_" + t.String()}, {text: "global_" + t.String()}}
	if t.IsFloat() {
		return append(leaves, piece{text: "0.0." + t.String()}, piece{text: "1.0." + t.String()})
	}
	for _, n := range []int64{0, 1, -1, 2, 16, 127, 255, 0x10000} {
		if t.Wrap(n) == n {
			leaves = append(leaves, piece{text: fmt.Sprintf("%d.%s", n, t)})
		}
	}
	return leaves
}

func apply(f formula, operands ...piece) (p piece) {
	var texts []string
	for _, operand := range operands {
		texts, p.accesses = append(texts, operand.text), append(p.accesses, operand.accesses...)
	}
	p.text = f.with(texts...)
	return p
}

// statements returns the ways to use a value of type t: to store it in a port, a register or memory.
func (w portWriter) statements(value piece, t ir.Type, spelling int) []piece {
	if t == ir.Void {
		return []piece{value}
	}
	port := w.port("write", t, false, spelling)
	return []piece{
		{fmt.Sprintf(":= %s %s", port.text, value.text), slices.Concat(value.accesses, port.accesses)},
		{fmt.Sprintf(":= local_%s %s", t, value.text), value.accesses},
		{fmt.Sprintf(":= global_%s %s", t, value.text), value.accesses},
	}
}

// everyPair applies each formula to every choice of leaves.
func (w portWriter) everyPair() (all []piece) {
	for _, f := range w.formulas {
		spelling := w.IntN(3)
		for _, a := range w.leaves(f.operands[0], spelling) {
			if len(f.operands) == 1 {
				all = append(all, w.statements(apply(f, a), f.result, spelling)...)
				continue
			}
			for _, b := range w.leaves(f.operands[1], spelling) {
				if len(a.accesses)+len(b.accesses) > 0 || w.IntN(16) == 0 {
					all = append(all, w.statements(apply(f, a, b), f.result, spelling)...)
				}
			}
		}
	}
	return all
}

// counterLoops step a counter C and branch on it, which some machines do in one instruction.
var counterLoops = []string{
	":= C - C 1; != C 0 out", ":= C - C 1; != C -1 out", ":= C - C 1; > C 0 out", ":= C - C 1; >= C 0 out",
	":= C + C 1; < C 9 out", ":= C + C 1; <= C 9 out",
}

func (w portWriter) loops() (all []piece) {
	for _, t := range []ir.Type{ir.Byte, ir.Word, ir.Long} {
		read, write, limit := w.port("read", t, false, 0), w.port("write", t, false, 0), w.port("read", t, true, 0)
		for _, loop := range counterLoops {
			all = append(all, piece{strings.ReplaceAll(loop, "C", read.text), slices.Concat(read.accesses, write.accesses, read.accesses)})
		}
		all = append(all, piece{strings.ReplaceAll(":= C + C 1; < C "+limit.text+" out", "C", "local_"+t.String()), limit.accesses})
	}
	return all
}

// tree returns a random formula with the result t, nested to some depth.
func (w portWriter) tree(t ir.Type, depth int) piece {
	if depth == 0 {
		leaves := w.leaves(t, w.IntN(3))
		return leaves[w.IntN([]int{2, len(leaves)}[w.IntN(2)])]
	}
	if t != ir.Void && w.IntN(12) == 0 {
		return apply(formula{text: fmt.Sprintf("@.%s sext.ptr %%s", t)}, w.tree(w.layout.Pointer, depth-1))
	}
	f := pick(w.Rand, w.formulas)
	for f.result != t {
		f = pick(w.Rand, w.formulas)
	}
	var operands []piece
	for _, t := range f.operands {
		operands = append(operands, w.tree(t, w.IntN(depth)))
	}
	return apply(f, operands...)
}

// program gives each statement a function, in which the locals that it names are needed afterwards.
func (w portWriter) program(statements []piece) string {
	var b strings.Builder
	b.WriteString(sinks(w.layout))
	for _, t := range typesOf(w.layout) {
		fmt.Fprintf(&b, "volatile var port%d, port%d: %[3]s; var global_%[3]s, kept_%[3]s: %[3]s\n", portNumber(t, false), portNumber(t, true), t)
	}
	for i, s := range statements {
		var before, after string
		for _, t := range typesOf(w.layout) {
			if strings.Contains(s.text, "local_"+t.String()) {
				before += fmt.Sprintf(", local_%[1]s: %[1]s", t)
				after += fmt.Sprintf("; := kept_%[1]s local_%[1]s", t)
			}
		}
		fmt.Fprintf(&b, "func f%d(p: ptr%s) {\n%s\nnext: := kept_byte 1\nout: := global_byte 1%s\n}\n", i, before, s.text, after)
	}
	return b.String()
}

// functionsOf compiles IR, and returns the instructions and labels of each function by its name.
func functionsOf(t *testing.T, target *targets.Target, text string, simplified bool) map[string][]string {
	module := parse(t, text)
	if simplified {
		simplify.Module(module, target.Backend.Machine.Layout)
	}
	var assembly bytes.Buffer
	if err := target.Backend.Compile(&assembly, module, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	functions, name := map[string][]string{}, ""
	for line := range strings.SplitSeq(assembly.String(), "\n") {
		if label, ok := strings.CutSuffix(line, ":"); ok && !strings.HasPrefix(strings.TrimPrefix(label, "."), "L") {
			name = strings.TrimPrefix(label, "_")
		} else if ok {
			functions[name] = append(functions[name], strings.TrimPrefix(line, "."))
		} else if instruction, ok := strings.CutPrefix(line, "\t"); ok && instruction[0] != '.' {
			functions[name] = append(functions[name], instruction)
		}
	}
	return functions
}

func TestVolatileAccessesHappenExactlyAsWritten(t *testing.T) {
	all, model20 := maps.Clone(dialects), dialects["pdp11"]
	model20.softFloats = true
	all["pdp11:20"] = model20
	for _, name := range append(targets.Names(), "pdp11:20") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			target := open(t, name)
			layout := target.Backend.Machine.Layout
			w := portWriter{all[name], layout, formulasOf(layout), rand.New(rand.NewPCG(*firstSeed, 0))}
			statements := append(w.everyPair(), w.loops()...)
			for range 10 * *programs {
				result := pick(w.Rand, w.formulas).result
				statements = append(statements, w.statements(w.tree(result, 3), result, w.IntN(3))...)
			}
			text, accesses, failures := w.program(statements), w.accessReader(), 0
			for _, simplified := range []bool{false, true} {
				functions := functionsOf(t, target, text, simplified)
				for i, s := range statements {
					code := functions[fmt.Sprint("f", i)]
					if got := accesses(code); !slices.Equal(got, s.accesses) {
						t.Errorf("%s (simplified: %t)\ngot  %q\nwant %q\n%s", s.text, simplified, got, s.accesses, strings.Join(code, "\n"))
						if failures++; failures == 10 {
							return
						}
					}
				}
			}
		})
	}
}

func TestVolatileIdentitiesReadAndWrite(t *testing.T) {
	text, err := os.ReadFile("../testdata/faults/volatile_identity.ir")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range targets.Names() {
		want := slices.Concat(dialects[name].accesses("read", ir.Word, 1200), dialects[name].accesses("write", ir.Word, 1200))
		for _, simplified := range []bool{false, true} {
			functions := functionsOf(t, open(t, name), strings.ReplaceAll(string(text), "port", "port1200"), simplified)
			for _, function := range []string{"and_all", "or_none", "add_none", "xor_none", "and_none"} {
				if got := dialects[name].accessReader()(functions[function]); !slices.Equal(got, want) {
					t.Errorf("%s, %s (simplified: %t): got %q", name, function, simplified, got)
				}
			}
		}
	}
}

// The test of a counter is a read of its own, even if the step before it was not volatile.
func TestVolatileTestOfACounterStaysApart(t *testing.T) {
	for _, name := range targets.Names() {
		target := open(t, name)
		counter := target.Backend.Machine.Layout.Int
		for _, loop := range counterLoops {
			step, test, _ := strings.Cut(loop, ";")
			text := fmt.Sprintf("volatile var port1200: %s\nfunc f() { out: %s; %s }", counter,
				strings.ReplaceAll(step, "C", "@."+counter.String()+" &port1200"), strings.ReplaceAll(test, "C", "port1200"))
			got := dialects[name].accessReader()(functionsOf(t, target, text, false)["f"])
			read := dialects[name].accesses("read", counter, 1200)
			if step := len(got) - len(read); step < 2 || step > 2 && !dialects[name].bytewise || !slices.Equal(got[step:], read) {
				t.Errorf("%s, %s: got %q", name, loop, got)
			}
		}
	}
}

// An interrupt cannot come between the read and the write of these.
func TestDeviceIdiomsAreOneInstruction(t *testing.T) {
	for _, name := range []string{"pdp11", "vax"} {
		for _, statement := range []string{":= port | port 64", ":= port & port -65", ":= port + port 1", ":= port - port x"} {
			code := functionsOf(t, open(t, name), "volatile var port: word; var x: word\nfunc f() { "+statement+" }", true)["f"]
			if len(code) != 2 {
				t.Errorf("%s: %s is %q", name, statement, code)
			}
		}
	}
}

// The simulated console prints its buffer at every write, and gives the last character when it is read.
func TestEveryWriteReachesTheConsole(t *testing.T) {
	m := newMachine(t, open(t, "pdp11"))
	text := ":= BUFFER 'a'; := BUFFER & BUFFER -1; := BUFFER | BUFFER 0; := BUFFER + BUFFER 1; := BUFFER ^ BUFFER 0; := BUFFER + BUFFER 0"
	text = strings.NewReplacer("BUFFER", "@.word.volatile 0o177566", ";", "; call pause();").Replace(text)
	m.printsAtEveryLevel(t, parse(t, text+"\nfunc pause() {}"), "aaabbb")
}
