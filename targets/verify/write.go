package verify

import (
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/ir"
)

// A writer spells a draft as IR text, and knows of each line whether it runs.
type writer struct {
	*draft
	text  strings.Builder
	roles []role
	role  role
	whole bool
}

// program returns the case. It prints the raw bytes of everything that the statements could have changed.
// Unless it is to be whole, it has only what decides how the statements are compiled.
func (f *draft) program(whole bool) *program {
	w := &writer{draft: f, role: certain, whole: whole}
	w.globals()
	var parameters []string
	for _, s := range f.slots {
		if s.isInput() {
			parameters = append(parameters, s.input()+": "+w.inputType(s))
		}
	}
	w.line("func ", prefix, "test(", strings.Join(parameters, ", "), ") {")
	w.locals()
	w.setUp()
	w.body()
	size := w.observe()
	w.line("}")
	w.line("var ", prefix, "seen: ", w.strictest().String(), "[", strconv.Itoa(size/w.strictest().Size()+1), "]")
	if f.call != nil && f.call.value.base != putchar {
		w.callee()
	}
	if whole {
		w.main()
	}
	return &program{text: w.text.String(), roles: w.roles}
}

func (w *writer) line(parts ...string) {
	for _, part := range parts {
		w.text.WriteString(part)
	}
	w.text.WriteByte('\n')
	w.roles = append(w.roles, w.role)
}

func (w *writer) strictest() ir.Type {
	layout, best := &w.Machine.Layout, ir.Byte
	for t := ir.Word; t < ir.Ptr; t++ {
		if layout.Has(t) && layout.Align(t) > layout.Align(best) {
			best = t
		}
	}
	return best
}

func (s *slot) mayBeInRegister() bool {
	return s.home == inLocal || s.home == inWideLocal || s.home == inParameter
}

func (s *slot) isInput() bool { return s.home != inCallee && (!s.pinned || s.home == inParameter) }
func (s *slot) input() string { return "in" + strconv.Itoa(s.id) }

func (s *slot) typeName() string {
	if s.isPointer() {
		return "ptr"
	}
	return s.typ.String()
}

// place spells a slot without the address that the statements use.
func (s *slot) place() string {
	switch s.home {
	case inGlobal, inCallee:
		return prefix + "g" + strconv.Itoa(s.id)
	case inParameter:
		return s.input()
	case inCell:
		return "@." + s.typeName() + " " + spellAddress(s.cell, int64(s.typ.Size()))
	}
	return "v" + strconv.Itoa(s.id)
}

func (s *slot) declaration() string {
	if s.volatile {
		return "volatile var " + s.place() + ": " + s.typeName()
	}
	return "var " + s.place() + ": " + s.typeName()
}

func (w *writer) isCut(s *slot) bool { return s.home == inWideLocal && s.typ < w.pointer() }

func (w *writer) inputType(s *slot) string {
	if w.isCut(s) {
		return w.pointer().String()
	}
	return s.typeName()
}

// guard is what the neighbours of a slot hold: no byte of it is zero or all ones.
func guard(t ir.Type) string {
	if t.IsFloat() {
		return "-1234.5625"
	}
	return strconv.FormatInt(t.Wrap(0x1a2b3c4d5e6f7a5b), 10)
}

func (w *writer) globals() {
	for _, s := range w.slots {
		if s.home == inGlobal || s.home == inCallee {
			w.line(s.declaration(), " = ", guard(s.typ))
		}
		if s.home == inGlobal && s.written {
			w.line("var ", s.place(), "_next: ", s.typ.String(), " = ", guard(s.typ))
		}
	}
	for _, o := range w.objects {
		if !o.local {
			w.line("var ", o.name, ": ", o.typ.String(), "[3] = ", guard(o.typ), ", ", guard(o.typ), ", ", guard(o.typ))
		}
	}
	if w.hasJump() {
		w.line("volatile var ", prefix, "count: ", w.Machine.Layout.Int.String())
	}
}

func (f *draft) hasJump() bool { return slices.ContainsFunc(f.statements, (*node).jumps) }

func (w *writer) locals() {
	// Whichever way the frame grows, one of the two arrays pushes the other locals far away.
	padding := func(name string) {
		if w.frame > 0 {
			w.line("var ", name, ": byte[", strconv.FormatInt(w.frame, 10), "]")
		}
	}
	padding("before")
	for _, s := range w.slots {
		if s.home == inLocal || s.home == inWideLocal || s.home == inFrame {
			w.line(s.declaration())
		}
	}
	for _, o := range w.objects {
		if o.local {
			w.line("var ", o.name, ": ", o.typ.String(), "[3]")
		}
	}
	padding("after")
}

func (w *writer) setUp() {
	// The last to be set leaves its flags, so that must vary; but a case is spelled the same each time.
	first := int(w.shuffle % uint(max(len(w.slots), 1)))
	for _, s := range slices.Concat(w.slots[first:], w.slots[:first]) {
		if s.home == inCell && s.cell.local && s.written {
			for _, at := range []int{0, 2 * s.typ.Size()} {
				w.line(":= @.", s.typ.String(), " ", spellAddress(s.cell, int64(at)), " ", guard(s.typ))
			}
		}
		switch {
		case s.home == inParameter || s.home == inCallee:
		case s.pinned:
			w.line(":= ", s.place(), " ", spellValue(s.typ, s.initial))
		case w.isCut(s):
			w.line(":= ", s.place(), " ~ ", s.input())
		case s.home == inFrame && !s.volatile:
			w.line(":= @.", s.typeName(), " &", s.place(), " ", s.input())
		default:
			w.line(":= ", s.place(), " ", s.input())
		}
	}
}

// body writes the statements. Where a jump lands shows in how many times count is then stepped.
func (w *writer) body() {
	backward := w.backward && w.hasJump()
	if backward {
		w.line("goto start")
		w.landings()
		w.role = doubtful
		w.line("goto end")
	}
	if backward || w.forgets {
		w.line("start:")
	}
	for i, statement := range w.statements {
		if w.role = aimed; i >= w.reached {
			w.role = doubtful
		}
		w.line(w.spellStatement(statement, i))
	}
	if backward {
		w.line("end:")
	} else {
		w.landings()
	}
	w.role = certain
}

const switchLabels = 5

func (w *writer) landings() {
	step := func(times int) {
		for range times {
			w.line(":= ", prefix, "count + ", prefix, "count 1")
		}
	}
	w.role = doubtful
	if w.hasJump() && !w.backward {
		step(w.gap - 1)
	}
	for i, statement := range w.statements {
		labels := 0
		if statement.Op == ir.Switch {
			labels = 1 + switchLabels
		} else if statement.jumps() {
			labels = 1
		}
		for n := range labels {
			step(1)
			w.line(label(i, n), ":")
		}
	}
	if w.hasJump() && w.backward {
		step(w.gap)
	}
}

// observe reads every slot again, which shows stale registers, then prints the memory
// that was written and its neighbours. It returns how much of seen it uses.
func (w *writer) observe() (size int) {
	show := func(address string, bytes int) { w.line("call show(", address, ", ", strconv.Itoa(bytes), ")") }
	seen := &object{name: prefix + "seen"}
	bySize := slices.SortedStableFunc(slices.Values(w.slots), func(a, b *slot) int { return b.typ.Size() - a.typ.Size() })
	for _, s := range bySize {
		if !s.livesOn || !w.whole && !s.mayBeInRegister() {
			continue
		}
		read := s.place()
		if s.final != nil {
			read = "- " + read + " &" + s.final.name
		}
		w.line(":= @.", s.typ.String(), " ", spellAddress(seen, int64(size)), " ", read)
		size += s.typ.Size()
	}
	if !w.whole {
		return size
	}
	if size > 0 {
		show("&"+seen.name, size)
	}
	for _, s := range w.slots {
		switch bytes := s.typ.Size(); {
		case !s.written || s.final != nil:
		case s.home == inCell:
			show("&"+s.cell.name, 3*bytes)
		case s.home == inGlobal:
			show("&"+s.place()+"_next", bytes)
			fallthrough
		case s.home == inFrame:
			show("&"+s.place(), bytes)
		}
	}
	if w.hasJump() {
		show("&"+prefix+"count", w.Machine.Layout.Int.Size())
	}
	return size
}

// callee writes the function that stores its arguments and returns the first.
func (w *writer) callee() {
	w.role = doubtful
	if at := slices.IndexFunc(w.statements, (*node).jumps); at < 0 || w.reached == len(w.statements) {
		w.role = certain
	}
	var parameters []string
	extra := w.received[:0:0]
	for i, s := range w.received {
		if w.fixed == 0 || i < w.fixed {
			parameters = append(parameters, s.input()+": "+s.typ.String())
		} else {
			extra = append(extra, s)
		}
	}
	if w.fixed > 0 {
		parameters = append(parameters, "...")
	}
	w.line("func ", w.call.value.base.name, "(", strings.Join(parameters, ", "), "): ", w.call.Type.String(), " {")
	if w.fixed > 0 {
		w.line("var list: ptr[", strconv.Itoa(ir.VaListPointers), "]")
		w.line("vastart &list")
	}
	for _, s := range extra {
		w.line("var ", s.input(), ": ", s.typ.String())
		w.line("vaarg ", s.input(), " &list")
	}
	result := "0"
	for _, s := range slices.Backward(w.received) {
		result = s.input()
		w.line(":= ", s.place(), " ", result)
	}
	w.line("return ", result)
	w.line("}")
	w.role = certain
}

func (w *writer) main() {
	w.line("func ", prefix, "main() {")
	for run, values := range w.runs {
		var arguments []string
		for _, s := range w.slots {
			t, v := s.typ, values[s.id]
			if w.isCut(s) {
				rubbish := int64(mix(feature(run), v.n)) << bitsOf(t)
				t, v.n = w.pointer(), w.pointer().Wrap(^(rubbish | int64(t.Unsigned(v.n))))
			}
			if s.isInput() {
				arguments = append(arguments, spellValue(t, v))
			}
		}
		w.line("call ", prefix, "test(", strings.Join(arguments, ", "), ")")
	}
	w.line("}")
}
