package interp

import (
	"fmt"
	"strings"

	"github.com/affix/affix/ir"
)

// An activation is one call in progress.
type activation struct {
	function *function
	site     *callSite
	serial   int64 // tells this call from others at the same depth
	pc, sp   int
	// Indexes into the machine's values.
	arguments, locals int
	// Offsets into memory: the frame's start, and the stack's end before the call.
	memory, oldTop int
}

// maxValues bounds the values of all calls in progress.
const maxValues = 1 << 25

func (m *machine) reserve(values int) {
	if more := values - len(m.values); more > 0 {
		m.values, m.assigned = append(m.values, make([]int64, more)...), append(m.assigned, make([]bool, more)...)
	}
}

// call takes the callee and its arguments off the caller's stack.
func (m *machine) call(caller *activation, site *callSite) {
	m.checkSteps()
	end := caller.sp
	first := end - len(site.arguments)
	caller.sp = first - 1
	address := m.values[first-1]
	if s := m.symbolAt(address); s == nil || s.Func == nil {
		m.trap("call of %#x, which is not the address of a function", m.layout.Pointer.Unsigned(address))
	}
	callee := m.functions[m.offset(address)/symbolStride]
	if site.checked != callee {
		m.checkSignature(site, callee)
		site.checked = callee
	}
	if callee.symbol.Linkage != ir.External {
		m.enter(callee, site, first, end)
		return
	}
	if value := m.external(callee.symbol.Name, site, m.values[first:end]); site.used {
		m.values[caller.sp] = value
		caller.sp++
	}
}

func (m *machine) checkSignature(site *callSite, callee *function) {
	if callee.Interrupt {
		m.trap("%s is an interrupt handler, so it cannot be called", callee.symbol.Name)
	}
	want := callSite{fixed: -1, result: m.layout.Resolve(callee.Result)}
	for _, parameter := range callee.Locals[:callee.Params] {
		want.arguments = append(want.arguments, m.layout.Resolve(parameter.Type))
	}
	if callee.Variadic {
		want.fixed = callee.Params
	}
	given := *site
	if given.result == ir.Void {
		given.result = want.result
	}
	if !callee.Variadic && given.fixed == len(given.arguments) {
		given.fixed = -1 // the caller only allowed that it might be variadic
	}
	if given.String() != want.String() {
		m.trap("%s%s is called as %s", callee.symbol.Name, &want, site)
	}
}

func (s *callSite) String() string {
	var types []string
	for i, t := range s.arguments {
		if s.fixed < 0 || i < s.fixed {
			types = append(types, t.String())
		}
	}
	if s.fixed >= 0 {
		types = append(types, "...")
	}
	return strings.TrimSuffix(fmt.Sprintf("(%s): %s", strings.Join(types, ", "), s.result), ": void")
}

// external runs the two functions that every run-time has.
func (m *machine) external(name string, site *callSite, arguments []int64) int64 {
	switch {
	case name != "putchar" && name != "exit":
		m.trap("%s is external, and nothing defines it", name)
	case len(arguments) == 0 || site.arguments[0].IsFloat():
		m.trap("%s takes an integer", name)
	case name == "exit":
		m.status = arguments[0]
		panic(stop{})
	}
	if err := m.stdout.WriteByte(byte(arguments[0])); err != nil {
		panic(stop{err})
	}
	return site.result.Wrap(int64(byte(arguments[0])))
}

// enter begins a call whose arguments are values[first:end].
func (m *machine) enter(f *function, site *callSite, first, end int) {
	if !f.ready {
		m.compile(f)
	}
	m.calls++
	fr := activation{function: f, site: site, serial: m.calls, arguments: first, locals: end, sp: end + len(f.Locals),
		memory: alignUp(m.top, frameAlign), oldTop: m.top}
	if m.top = fr.memory + f.frameSize; m.top > m.limit || fr.sp+f.depth > maxValues {
		m.trap("the stack is exhausted at a call of %s, %d deep", f.symbol.Name, len(m.frames)+1)
	}
	m.extend(m.top)
	m.reserve(fr.sp + f.depth)
	copy(m.values[end:], m.values[first:first+f.Params])
	for id := range f.Locals {
		m.assigned[end+id] = id < f.Params
	}
	for _, id := range f.inMemory {
		start, stop := fr.memory+f.homes[id].start, fr.memory+f.homes[id].end
		fill(m.live[start:stop], true)
		fill(m.bytes[start:stop], byte(start>>4)|0x41) // no program should count on zeros
		if id < f.Params {
			m.encode(m.bytes[start:], f.Locals[id].Type, m.values[first+id])
		}
	}
	m.frames = append(m.frames, fr)
}

// leave ends the innermost call with its result, of which there is one or none.
func (m *machine) leave(result []int64) {
	fr := &m.frames[len(m.frames)-1]
	if len(fr.function.inMemory) > 0 {
		clear(m.live[fr.memory:m.top])
	}
	m.top, m.frames = fr.oldTop, m.frames[:len(m.frames)-1]
	if len(m.frames) == 0 {
		if len(result) > 0 && fr.function.Result.IsInteger() {
			m.status = result[0]
		}
		return
	}
	if caller := &m.frames[len(m.frames)-1]; fr.site.used {
		if len(result) == 0 {
			m.at = &caller.function.code[caller.pc-1]
			m.trap("the result of %s is used, but it ended without returning one", fr.function.symbol.Name)
		}
		m.values[caller.sp] = result[0]
		caller.sp++
	}
}

// A list of variable arguments holds a call's depth and serial number, and the index of its next argument.
const (
	listDepth = iota
	listSerial
	listNext
)

func (m *machine) listField(list int64, field int) int64 {
	return list + int64(field*m.layout.Size(ir.Ptr))
}

func (m *machine) vaStart(list int64) {
	fr := &m.frames[len(m.frames)-1]
	fields := [ir.VaListPointers]int64{listDepth: int64(len(m.frames) - 1), listSerial: fr.serial, listNext: int64(fr.function.Params)}
	for i, value := range fields {
		m.store(m.listField(list, i), m.layout.Pointer, value)
	}
}

func (m *machine) vaArg(list int64, t ir.Type) int64 {
	pointer := m.layout.Pointer
	field := func(i int) uint64 { return pointer.Unsigned(m.load(m.listField(list, i), pointer)) }
	depth, next := field(listDepth), field(listNext)
	if depth >= uint64(len(m.frames)) || pointer.Unsigned(m.frames[depth].serial) != field(listSerial) {
		m.trap("vaarg on a list that no vastart of a call in progress has set")
	}
	fr := &m.frames[depth]
	if next >= uint64(len(fr.site.arguments)) {
		m.trap("vaarg reads past the last argument of %s", fr.function.symbol.Name)
	}
	if given := fr.site.arguments[next]; given != t {
		m.trap("vaarg reads a %s, but argument %d of %s is a %s", t, next+1, fr.function.symbol.Name, given)
	}
	m.store(m.listField(list, listNext), pointer, int64(next+1))
	return m.values[fr.arguments+int(next)]
}
