package gogen

// A description's names and text reach the Go file in three ways only: as quoted strings,
// as comments cleaned by commentText, and as the ASCII letters and digits of identifiers.

import (
	"bytes"
	"cmp"
	"fmt"
	"go/token"
	"maps"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
)

// A namespace holds, for each identifier that is taken, how many have asked for it.
type namespace map[string]int

func (n namespace) fresh(wanted string) string {
	name := wanted
	for n[name] > 0 {
		n[wanted]++
		name = wanted + "_" + strconv.Itoa(n[wanted])
	}
	n[name] = 1
	return name
}

func asciiWords(name string) []string {
	return strings.FieldsFunc(name, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// packageLevel makes an identifier with a capital in it, which therefore no variable can hide.
func packageLevel(prefix, name string) string {
	words := asciiWords(name)
	if len(words) == 0 || !unicode.IsLetter(rune(words[0][0])) {
		prefix += "X"
	}
	for _, word := range words {
		prefix += strings.ToUpper(word[:1]) + word[1:]
	}
	return prefix
}

// reserved lists what generated functions name besides keywords, variables and package-level identifiers.
var reserved = []string{"g", "operands", "codegen", "ir", "machine", "bool", "int64", "uint64", "true", "false"}

func local(name string) string {
	name = strings.ToLower(strings.Join(asciiWords(name), "_"))
	if !token.IsIdentifier(name) || slices.Contains(reserved, name) {
		return "v" + name
	}
	return name
}

// qualified returns the name of a named type, and imports its package.
func (g *generator) qualified(t reflect.Type) string {
	if t.PkgPath() == "" {
		return t.Name()
	}
	// A type of an internal package is known by its alias in the package above.
	public, _, _ := strings.Cut(t.PkgPath(), "/internal/")
	g.imports[public] = true
	return path.Base(public) + "." + t.Name()
}

var goTypes = [...]reflect.Type{
	md.Int: reflect.TypeFor[int64](), md.Bool: reflect.TypeFor[bool](), md.Operand: reflect.TypeFor[codegen.Operand](),
	md.Type: reflect.TypeFor[ir.Type](), md.Class: reflect.TypeFor[machine.ClassID](), md.Flags: reflect.TypeFor[machine.Flags](),
	md.ModeName: reflect.TypeFor[machine.ModeID](), md.RegisterName: reflect.TypeFor[machine.Reg](),
}

func (g *generator) goType(kind md.Kind) string { return g.qualified(goTypes[kind]) }

// A constant is a type, class, mode or register that the code calls by name.
type constant struct {
	kind  md.Kind
	value int64
}

func (g *generator) constant(c constant) string {
	if g.constants[c] == "" {
		var name string
		switch c.kind {
		case md.Type:
			name = ir.Type(c.value).String()
		case md.Class:
			name = g.Machine.Classes[c.value].Name
		case md.ModeName:
			name = g.Machine.Modes[c.value].Name
		default:
			name = g.Machine.Registers[c.value].Name
		}
		g.constants[c] = g.names.fresh(packageLevel(c.kind.String(), name))
	}
	return g.constants[c]
}

func (g *generator) constantBlock() string {
	if len(g.constants) == 0 {
		return ""
	}
	var block strings.Builder
	for _, c := range slices.SortedFunc(maps.Keys(g.constants), func(a, b constant) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.value, b.value))
	}) {
		fmt.Fprintf(&block, "%s %s = %d\n", g.constants[c], g.goType(c.kind), c.value)
	}
	return "const (\n" + block.String() + ")\n\n"
}

// longestComment bounds, in bytes, what one line of comment takes from the description.
const longestComment = 200

// commentText makes text fit to stand in a line comment.
func commentText(text string) string {
	if len(text) > longestComment {
		text = strings.ToValidUTF8(text[:longestComment], "") + " ..."
	}
	return strings.TrimRight(strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, text), " ")
}

// cite returns a comment that names a part of the description and its line.
func (g *generator) cite(what string, pos source.Pos) string {
	if !pos.IsValid() {
		return "// " + commentText(what) + ".\n"
	}
	return fmt.Sprintf("// %s (%s:%d).\n", commentText(what), commentText(cmp.Or(g.shortNames[g.FileOf(pos)], g.fileName)), pos.Line())
}

// quote adds to the citation the declaration's text: its line, and those indented under it.
func (g *generator) quote(what string, pos source.Pos) string {
	const mostLines = 12
	comment := g.cite(what, pos)
	if !pos.IsValid() {
		return comment
	}
	comment += "//\n"
	first := pos.Line()
	margin := indentation(pos.File.Text[pos.File.LineStart(first).Offset:])
	rest := pos.File.Text[pos.Offset:]
	for n := range mostLines {
		line, after, _ := bytes.Cut(rest[:min(len(rest), 2*longestComment)], []byte("\n"))
		if depth := indentation(line); n > 0 {
			if depth == len(line) || depth < margin || depth == margin && line[depth] != '}' {
				break
			}
			line = line[margin:]
		}
		// The number also keeps the text from being read as a directive.
		comment += fmt.Sprintf("//\t%d | %s\n", first+n, commentText(strings.ReplaceAll(string(line), "\t", "    ")))
		if after == nil {
			break
		}
		rest = rest[bytes.IndexByte(rest, '\n')+1:]
	}
	return comment
}

func indentation(line []byte) int { return len(line) - len(bytes.TrimLeft(line, " \t\r")) }
