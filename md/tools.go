package md

import (
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
)

// Tools is a description's tools block: how to assemble, link and execute the
// machine's code. Package targets/run carries it out.
type Tools struct {
	Runtime  []string  // assembly files beside the description, linked into every program
	Include  []string  // other files beside the description that the commands read
	Assemble Command   // makes {object} from {source}
	Link     []Command // in order, make {program} or {image} from {objects}
	Symbols  Command   // lists the symbols of {file} as nm does
	Size     Command   // lists the sections of {file} as size -A does
	Overflow []string  // text in a tool's message that means the program is too large
	Harmless []string  // text in a tool's message that makes it no failure
	Hint     string    // how to get a missing tool

	// How to read the lines of tools that are not GNU's.
	SymbolLine Pattern // has {address} and {name}
	SizeLine   Pattern // has {bytes}, those of the code

	// These go with Execute.
	Cycles     Command  // runs the program as Execute does, and then says how many cycles that took
	CyclesLine Pattern  // has {cycles}
	Expired    []string // text in the simulator's message that means it has run {steps}
	Trapped    []string // text in one that means the machine has stopped the program

	// A machine has one of Execute and Simulate.
	Execute   Command       // runs the program as a process
	Simulate  Command       // runs SIMH on {script}
	Setup     Command       // SIMH commands that load the program, one in each string
	Registers HaltRegisters // what to read when SIMH stops
}

// HaltRegisters names, as SIMH spells them, the registers that say how a
// simulated program ended.
type HaltRegisters struct {
	PC      string
	Status  string // the exit status, in its low byte
	Address string // where a trap happened
}

// A Command is a tool and its arguments, which may hold placeholders. It never
// passes through a shell.
type Command []string

// A Placeholder stands in a command for a file or a number of the run, and in a [Pattern] for what is read.
type Placeholder string

// The placeholders.
const (
	PlaceSource  Placeholder = "{source}"  // assembly text
	PlaceObject  Placeholder = "{object}"  // what the assembler makes of it
	PlaceObjects Placeholder = "{objects}" // the run-time objects, then the program's; one argument each
	PlaceProgram Placeholder = "{program}" // the linked program
	PlaceImage   Placeholder = "{image}"   // the linked program as flat memory
	PlaceTape    Placeholder = "{tape}"    // the image as an absolute-loader tape for address 0
	PlaceScript  Placeholder = "{script}"  // the simulator's commands
	PlaceFile    Placeholder = "{file}"    // an object or a linked program to inspect
	PlaceLabels  Placeholder = "{labels}"  // a list of symbols that the assembler or the linker writes
	PlaceSteps   Placeholder = "{steps}"   // the most that the program may take

	PlaceAddress Placeholder = "{address}" // hexadecimal
	PlaceName    Placeholder = "{name}"
	PlaceBytes   Placeholder = "{bytes}"  // decimal
	PlaceCycles  Placeholder = "{cycles}" // decimal
	PlaceAny     Placeholder = "{}"       // a word of no interest
)

var placeholders = []Placeholder{PlaceSource, PlaceObject, PlaceObjects, PlaceProgram, PlaceImage, PlaceTape, PlaceScript, PlaceFile,
	PlaceLabels, PlaceSteps, PlaceAddress, PlaceName, PlaceBytes, PlaceCycles}

var placeholderPattern = regexp.MustCompile(`\{[A-Za-z_]*\}`)

// Uses reports whether p occurs in c.
func (c Command) Uses(p Placeholder) bool {
	return slices.ContainsFunc(c, func(arg string) bool { return strings.Contains(arg, string(p)) })
}

// ListsSymbols reports whether the tools can tell where labels lie.
func (t *Tools) ListsSymbols() bool {
	return t.Symbols != nil || slices.Concat(t.Link...).Uses(PlaceLabels) || t.Assemble.Uses(PlaceLabels)
}

// A Pattern describes the start of a line that a tool prints, up to the end of a word. A space
// in it stands for any blanks, and other text but placeholders for itself: "al {address} .{name}".
type Pattern string

// Regexp returns an expression for the lines that p describes. A placeholder is the group with its name.
func (p Pattern) Regexp() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^[ \t]*` + strings.NewReplacer(" ", `[ \t]+`,
		`\{address\}`, `(?P<address>[[:xdigit:]]+)`, `\{name\}`, `(?P<name>\S+)`,
		`\{bytes\}`, `(?P<bytes>\d+)`, `\{cycles\}`, `(?P<cycles>\d+)`, `\{\}`, `\S+`,
	).Replace(regexp.QuoteMeta(strings.ToValidUTF8(strings.Join(strings.Fields(string(p)), " "), "\uFFFD"))) + `(?:\s|$)`)
}

// A toolKey says what one kind of line in a tools block may hold.
type toolKey struct {
	count   int  // of strings; 0 is one or more
	repeats bool // the key may have several lines
	files   bool // the strings name files beside the description
	needs   []Placeholder
	allows  []Placeholder // besides those it needs
	store   func(t *Tools, args []string)
}

var toolKeys = map[string]toolKey{
	"runtime":   {repeats: true, files: true, store: func(t *Tools, a []string) { t.Runtime = append(t.Runtime, a...) }},
	"include":   {repeats: true, files: true, store: func(t *Tools, a []string) { t.Include = append(t.Include, a...) }},
	"assemble":  {needs: []Placeholder{PlaceSource, PlaceObject}, allows: []Placeholder{PlaceLabels}, store: func(t *Tools, a []string) { t.Assemble = a }},
	"link":      {repeats: true, allows: []Placeholder{PlaceObjects, PlaceProgram, PlaceImage, PlaceLabels}, store: func(t *Tools, a []string) { t.Link = append(t.Link, a) }},
	"symbols":   {needs: []Placeholder{PlaceFile}, store: func(t *Tools, a []string) { t.Symbols = a }},
	"size":      {needs: []Placeholder{PlaceFile}, store: func(t *Tools, a []string) { t.Size = a }},
	"overflow":  {repeats: true, store: func(t *Tools, a []string) { t.Overflow = append(t.Overflow, a...) }},
	"harmless":  {repeats: true, store: func(t *Tools, a []string) { t.Harmless = append(t.Harmless, a...) }},
	"hint":      {count: 1, store: func(t *Tools, a []string) { t.Hint = a[0] }},
	"execute":   {allows: []Placeholder{PlaceProgram, PlaceImage, PlaceSteps}, store: func(t *Tools, a []string) { t.Execute = a }},
	"simulate":  {needs: []Placeholder{PlaceScript}, store: func(t *Tools, a []string) { t.Simulate = a }},
	"setup":     {repeats: true, allows: []Placeholder{PlaceProgram, PlaceImage, PlaceTape}, store: func(t *Tools, a []string) { t.Setup = append(t.Setup, a...) }},
	"registers": {count: 3, store: func(t *Tools, a []string) { t.Registers = HaltRegisters{a[0], a[1], a[2]} }},

	"cycles":      {allows: []Placeholder{PlaceProgram, PlaceImage, PlaceSteps}, store: func(t *Tools, a []string) { t.Cycles = a }},
	"expired":     {repeats: true, store: func(t *Tools, a []string) { t.Expired = append(t.Expired, a...) }},
	"trapped":     {repeats: true, store: func(t *Tools, a []string) { t.Trapped = append(t.Trapped, a...) }},
	"symbol_line": {count: 1, needs: []Placeholder{PlaceAddress, PlaceName}, allows: []Placeholder{PlaceAny}, store: func(t *Tools, a []string) { t.SymbolLine = Pattern(a[0]) }},
	"size_line":   {count: 1, needs: []Placeholder{PlaceBytes}, allows: []Placeholder{PlaceAny}, store: func(t *Tools, a []string) { t.SizeLine = Pattern(a[0]) }},
	"cycles_line": {count: 1, needs: []Placeholder{PlaceCycles}, allows: []Placeholder{PlaceAny}, store: func(t *Tools, a []string) { t.CyclesLine = Pattern(a[0]) }},
}

// has reports whether a key that does not repeat, or that check asks for, is set.
func (t *Tools) has(key string) bool {
	return map[string]bool{
		"assemble": t.Assemble != nil, "link": t.Link != nil, "symbols": t.Symbols != nil,
		"size": t.Size != nil, "hint": t.Hint != "", "execute": t.Execute != nil,
		"simulate": t.Simulate != nil, "setup": t.Setup != nil, "registers": t.Registers.PC != "",
		"cycles": t.Cycles != nil, "expired": t.Expired != nil, "trapped": t.Trapped != nil,
		"symbol_line": t.SymbolLine != "", "size_line": t.SizeLine != "", "cycles_line": t.CyclesLine != "",
	}[key]
}

// set records one line of a tools block.
func (t *Tools) set(key string, args []string, pos source.Pos) *source.Error {
	spec, ok := toolKeys[key]
	switch {
	case !ok:
		keys := slices.Sorted(maps.Keys(toolKeys))
		return source.Errorf(pos, "unknown key %s in tools%s", key, source.DidYouMean(key, slices.Values(keys))).
			Notef("the keys are %s", strings.Join(keys, ", "))
	case !spec.repeats && t.has(key):
		return source.Errorf(pos, "%s is given twice", key)
	case len(args) == 0 || slices.Contains(args, ""):
		return source.Errorf(pos, "%s needs strings, none of them empty", key)
	case spec.count != 0 && len(args) != spec.count:
		return source.Errorf(pos, "%s has %d strings but takes %d", key, len(args), spec.count)
	}
	for _, arg := range args {
		if err := spec.checkArgument(key, arg, pos); err != nil {
			return err
		}
	}
	for _, p := range spec.needs {
		if !Command(args).Uses(p) {
			return source.Errorf(pos, "%s must use %s", key, p)
		}
	}
	spec.store(t, slices.Clone(args))
	return nil
}

func (spec toolKey) checkArgument(key, arg string, pos source.Pos) *source.Error {
	if spec.files && (!fs.ValidPath(arg) || arg == "." || strings.ContainsAny(arg, `/\`)) {
		return source.Errorf(pos, "%q must be the plain name of a file in the description's folder", arg)
	}
	var known []string
	for _, p := range slices.Concat(spec.needs, spec.allows) {
		known = append(known, string(p))
	}
	for _, p := range placeholderPattern.FindAllString(arg, -1) {
		switch {
		case len(known) == 0:
			return source.Errorf(pos, "%s takes no placeholder, but has %s", key, p)
		case !slices.Contains(known, p):
			return source.Errorf(pos, "unknown placeholder %s in %s%s", p, key, source.DidYouMean(p, slices.Values(known))).
				Notef("%s may use %s", key, strings.Join(known, ", "))
		case p == string(PlaceObjects) && p != arg:
			return source.Errorf(pos, "%s is a list of files, so it must be a whole argument", p)
		}
	}
	return nil
}

// check reports what a finished tools block, which starts at pos, lacks.
func (t *Tools) check(pos source.Pos) *source.Error {
	needed := []string{"assemble", "link"}
	switch {
	case t.has("execute") == t.has("simulate"):
		return source.Errorf(pos, "tools needs exactly one of execute and simulate")
	case t.has("simulate") && (t.has("cycles") || t.has("expired") || t.has("trapped")):
		return source.Errorf(pos, "cycles, expired and trapped go with execute, not with simulate")
	case t.has("simulate"):
		needed = append(needed, "setup", "registers")
	case t.has("setup") || t.has("registers"):
		return source.Errorf(pos, "setup and registers go with simulate, not with execute")
	}
	if !t.ListsSymbols() && (t.has("simulate") || t.has("symbol_line")) {
		needed = slices.Insert(needed, 2, "symbols")
	}
	if t.has("size_line") {
		needed = append(needed, "size")
	}
	if t.has("cycles") || t.has("cycles_line") {
		needed = append(needed, "cycles", "cycles_line")
	}
	for _, key := range needed {
		if !t.has(key) {
			return source.Errorf(pos, "tools has no %s line", key)
		}
	}
	link, use := slices.Concat(t.Link...), slices.Concat(t.Execute, t.Cycles, t.Setup)
	for _, need := range []struct {
		place Placeholder
		is    bool
	}{
		{PlaceObjects, true},
		{PlaceProgram, use.Uses(PlaceProgram) || t.has("simulate")},
		{PlaceImage, use.Uses(PlaceImage) || use.Uses(PlaceTape)},
	} {
		if need.is && !link.Uses(need.place) {
			return source.Errorf(pos, "no link line uses %s", need.place)
		}
	}
	return nil
}
