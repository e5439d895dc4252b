package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Syntax holds the assembler's directives. In each, {} stands for the one thing that varies.
type Syntax struct {
	Comment                  string // starts a comment
	Symbol, Label            string // how a user's name and a generated label are spelled
	Begin, End               string // open and close the file
	Text, Data, BSS          string // select a section
	Export                   string
	Function                 string // precedes a function's name
	Align, Zero              string
	ListSeparator, ListRange string // stand between the registers of a list, and the ends of a run of them

	Define      string // the line that defines a label; "" is "{}:"
	Open, Close string // a function's first line, in place of its label's, and its last
	Handler     string // precedes Function for an interrupt handler

	ImportFunction, ImportData string // declare an external that is used

	ReadOnly  string // selects the section of data that is never written
	Relocated string // the same for such data that holds addresses, if that needs another
	// These select a section by name, according to what it holds.
	NamedText, NamedData, NamedReadOnly string

	Frames     string // selects the section for static frames, as far as FrameBytes hold them
	FrameBytes int64

	Numbers Numbers
	Names   Names
}

// Numbers says how an assembler reads a number. The zero value is signed decimal.
type Numbers struct {
	Radix          int    // 0 is 10
	Prefix, Suffix string // go round the digits, after any sign
	// These say where a negative number is written as the unsigned one with the same bits:
	// in data, as a constant or an address, and as the offset from a register.
	UnsignedData, UnsignedOperands, UnsignedOffsets bool
}

// Names says which names an assembler takes. If Escape is empty, it takes all.
type Names struct {
	Escape      string // followed by two hexadecimal digits, stands for a character
	Punctuation string // legal besides letters and digits
	Reserved    string // words that are no names in any case of letters, with a space between them
	Caseless    bool   // capitals are the same as small letters
}

// Definition returns the line that defines a label, which is already spelled.
func (s *Syntax) Definition(label string) string {
	return strings.ReplaceAll(cmp.Or(s.Define, "{}:"), "{}", label)
}

// Entry returns the line at which the code of the function with this name starts.
func (s *Syntax) Entry(name string) string {
	return strings.ReplaceAll(cmp.Or(s.Open, s.Define, "{}:"), "{}", s.Spell(name))
}

// Spell returns a symbol's name as it stands in assembly. No two names have the same spelling.
//
// A character that the assembler would refuse or mistake becomes the escape and its code. So does
// one that would otherwise be read as the start of that, which makes the spelling reversible. With the escape "__":
//
//	a.b  a__2eb      a__b  a__b      a__2eb  a__5f_2eb
func (s *Syntax) Spell(name string) string {
	prefix, suffix, _ := strings.Cut(s.Symbol, "{}")
	if s.Names.Escape == "" {
		return prefix + name + suffix
	}
	escaped := ""
	for i := len(name) - 1; i >= 0; i-- {
		plain := name[i:i+1] + escaped
		if s.Names.Allows(name[i]) && !s.Names.startsEscaped(plain) && (i > 0 || !s.isTaken(prefix+plain+suffix)) {
			escaped = plain
		} else {
			escaped = fmt.Sprintf("%s%02x%s", s.Names.Escape, name[i], escaped)
		}
	}
	return prefix + escaped + suffix
}

// isTaken reports whether a spelling is a reserved word, or could be a generated label.
func (s *Syntax) isTaken(spelling string) bool {
	label, _, _ := strings.Cut(s.Label, "{}")
	if rest, ok := s.Names.cutPrefix(spelling, label); ok && rest != "" && isDigit(rest[0]) && strings.Contains(rest, s.Names.Joiner()) {
		return true
	}
	return slices.ContainsFunc(strings.Fields(s.Names.Reserved), func(word string) bool { return strings.EqualFold(word, spelling) })
}

// Allows reports whether a character of a name can stand for itself.
func (n *Names) Allows(c byte) bool {
	return n.Escape == "" || isDigit(c) || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' && !n.Caseless || strings.IndexByte(n.Punctuation, c) >= 0
}

// Joiner returns what stands between the two numbers of a generated label.
func (n *Names) Joiner() string {
	if n.Allows('_') {
		return "_"
	}
	return "x"
}

func (n *Names) startsEscaped(text string) bool {
	rest, ok := n.cutPrefix(text, n.Escape)
	return ok && len(rest) >= 2 && strings.Trim(strings.ToLower(rest[:2]), "0123456789abcdef") == ""
}

// cutPrefix compares as the assembler does.
func (n *Names) cutPrefix(text, prefix string) (rest string, ok bool) {
	if n.Caseless {
		text, prefix = strings.ToLower(text), strings.ToLower(prefix)
	}
	return strings.CutPrefix(text, prefix)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
