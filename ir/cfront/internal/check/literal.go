package check

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/internal/floating"
	"github.com/affix/affix/ir/source"
)

var (
	integerSyntax = regexp.MustCompile(`^(0x[0-9a-f]+|0b[01]+|0[0-7]*|[1-9][0-9]*)(u?l{0,2}|l{1,2}u)$`)
	floatSyntax   = regexp.MustCompile(`^((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+|0x[0-9a-f.]+p[-+]?\d+)([fl]?)$`)
	escapeSyntax  = regexp.MustCompile(`(?s)^\\(?:([0-7]{1,3})|x([[:xdigit:]]+)|u([[:xdigit:]]{4})|U([[:xdigit:]]{8})|([^xuU]))`)
)

func (c *checker) number(pos source.Pos, text string) *tree.Expr {
	lower := strings.ToLower(text)
	if parts := integerSyntax.FindStringSubmatch(lower); parts != nil {
		return c.integerLiteral(pos, parts[1], parts[2])
	}
	if parts := floatSyntax.FindStringSubmatch(lower); parts != nil {
		t := c.types.Double
		if parts[2] == "f" {
			t = c.types.Basic(tree.Float, false)
		}
		if value, ok := floating.Parse(parts[1]); ok {
			return c.floating(pos, t, value)
		}
	}
	if strings.ContainsAny(lower, "ij") {
		tree.Fail(pos, "complex numbers are not supported")
	}
	tree.Fail(pos, "%s is not a number", text)
	return nil
}

// integerLiteral picks the first type that holds the value. Only a suffix or a base other than ten allows an unsigned one.
func (c *checker) integerLiteral(pos source.Pos, digits, suffix string) *tree.Expr {
	value, err := strconv.ParseUint(digits, 0, 64)
	if err != nil {
		tree.Fail(pos, "%s is too large for any integer type", digits)
	}
	unsigned := strings.Contains(suffix, "u")
	for kind := tree.Int + tree.Kind(strings.Count(suffix, "l")); ; kind++ {
		bits := c.types.Basic(kind, false).Bits()
		if !unsigned && value>>(bits-1) == 0 {
			return integer(pos, c.types.Basic(kind, false), int64(value))
		}
		if (unsigned || digits[0] == '0' || kind == tree.LongLong) && value>>bits == 0 {
			return integer(pos, c.types.Basic(kind, true), int64(value))
		}
	}
}

// unquote returns the type and the values of the characters of a literal. A narrow one holds UTF-8.
func (c *checker) unquote(pos source.Pos, literal string) (t *tree.Type, characters []int64) {
	opening := strings.IndexAny(literal, `'"`)
	switch literal[:opening] {
	case "", "u8":
		t = c.types.Char
	case "L":
		t = c.types.Wide
	default:
		tree.Fail(pos, "the prefix %s is not supported", literal[:opening])
	}
	for rest := literal[opening+1 : max(len(literal)-1, opening+1)]; rest != ""; {
		value, isUnit, length := nextCharacter(pos, rest)
		rest = rest[length:]
		if !isUnit && t.Kind == tree.Char {
			for _, unit := range utf8.AppendRune(nil, rune(value)) {
				characters = append(characters, int64(unit))
			}
		} else if value>>t.Bits() != 0 {
			tree.Fail(pos, "the character %#x does not fit in %d bits", value, t.Bits())
		} else {
			characters = append(characters, int64(value))
		}
	}
	return t, characters
}

// nextCharacter decodes the start of text. The value is a Unicode character unless it is a unit, given by its number.
func nextCharacter(pos source.Pos, text string) (value uint64, isUnit bool, length int) {
	if text[0] != '\\' {
		r, length := utf8.DecodeRuneInString(text)
		return uint64(r), false, length
	}
	parts := escapeSyntax.FindStringSubmatch(text)
	if parts == nil {
		tree.Fail(pos, "an escape here lacks its digits")
	}
	octal, hexadecimal, universal, letter := parts[1], parts[2], parts[3]+parts[4], parts[5]
	if octal != "" {
		value, _ = strconv.ParseUint(octal, 8, 64)
	} else if letter == "" {
		value, _ = strconv.ParseUint(hexadecimal+universal, 16, 64)
	} else if at := strings.Index("abefnrtv", letter); at >= 0 {
		value = uint64("\a\b\x1b\f\n\r\t\v"[at])
	} else {
		value = uint64([]rune(letter)[0])
	}
	return value, octal+hexadecimal != "", len(parts[0])
}

func (c *checker) character(pos source.Pos, literal string) *tree.Expr {
	t, characters := c.unquote(pos, literal)
	if len(characters) == 1 {
		return c.promote(integer(pos, t, characters[0]))
	}
	if len(characters) == 0 || int64(len(characters))*t.Size() > c.types.Int.Size() {
		tree.Fail(pos, "%s is not a character", literal)
	}
	var value int64
	for _, character := range characters {
		value = value<<8 | character
	}
	return integer(pos, c.types.Int, value)
}

// stringLiteral returns an array that all the equal literals of the unit share.
func (c *checker) stringLiteral(pos source.Pos, literal string) *tree.Expr {
	object := c.strings[literal]
	if object == nil {
		t, characters := c.unquote(pos, literal)
		object = &tree.Object{Name: "string", Pos: pos, Type: tree.ArrayOf(t, tree.Unknown), Class: tree.Static, Defined: true, Constant: true}
		c.strings[literal], c.texts[object] = object, append(characters, 0)
		c.fill(object, func(f *filling, whole part) { f.characters(whole, pos, c.texts[object]) })
	}
	return variable(pos, object)
}
