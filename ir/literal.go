package ir

import (
	"bytes"
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/affix/affix/ir/internal/floating"
)

// A literalKind says how to read the value of a number whose type is not yet settled.
type literalKind uint8

const (
	signedLiteral   literalKind = iota
	unsignedLiteral             // too large for an int64
	floatLiteral                // the bits of a float64
)

const quietNaN = 0x7ff8000000000000

// atNumber reports whether a numeric or character constant begins at the next byte, c.
func (s *scanner) atNumber(c byte) bool {
	if c != '-' && c != '+' {
		return classOf[c] == digitChar || c == '\''
	}
	rest := s.text[s.at+1:]
	return classOf[s.byteAt(s.at+1)] == digitChar ||
		bytes.HasPrefix(rest, []byte("inf")) || bytes.HasPrefix(rest, []byte("nan"))
}

// number reads a constant and its type suffix, which is Void if there is none.
func (s *scanner) number() (value int64, kind literalKind, suffix Type) {
	if s.text[s.at] == '\'' {
		value = s.character()
	} else if value, kind = s.decimal(); kind != signedLiteral {
		value, kind = s.generalNumber()
	}
	if s.byteAt(s.at) == '.' {
		s.at++
		at := s.at
		if classOf[s.byteAt(at)] != letterChar {
			s.fail(at, "expected digits or a type after the point")
		}
		suffix = s.typeNamed(at, s.word().text)
	}
	return value, kind, suffix
}

// decimal reads the usual short integer quickly. For any other number it
// reads nothing, and the kind that it returns is not signedLiteral.
func (s *scanner) decimal() (value int64, kind literalKind) {
	const safeDigits = 18
	at, sign := s.at, int64(1)
	if s.text[at] == '-' {
		at, sign = at+1, -1
	}
	for ; classOf[s.byteAt(at)] == digitChar; at++ {
		value = value*10 + int64(s.text[at]-'0')
	}
	if at == s.at || at-s.at > safeDigits || s.numberGoesOn(at) {
		return 0, floatLiteral
	}
	s.at = at
	return sign * value, signedLiteral
}

func (s *scanner) numberGoesOn(at int) bool {
	c := s.byteAt(at)
	return classOf[c]&(letterChar|digitChar) != 0 || c == '.' && classOf[s.byteAt(at+1)] == digitChar
}

func (s *scanner) endOfNumber(at int) int {
	for at++; s.numberGoesOn(at) || s.text[at-1]|0x20 == 'e' && (s.byteAt(at) == '-' || s.byteAt(at) == '+'); {
		at++
	}
	return at
}

func (s *scanner) generalNumber() (int64, literalKind) {
	start := s.at
	s.at = s.endOfNumber(start)
	text := string(s.text[start:s.at])
	value, kind, err := parseNumber(text)
	if errors.Is(err, strconv.ErrRange) {
		s.fail(start, "this number does not fit in 64 bits")
	} else if err != nil {
		s.fail(start, "malformed number")
	}
	return value, kind
}

func parseNumber(text string) (int64, literalKind, error) {
	if bits, ok := strings.CutPrefix(text, "+nan"); ok {
		if bits == "" {
			return quietNaN, floatLiteral, nil
		}
		value, err := strconv.ParseUint(bits, 0, 64)
		return int64(value), floatLiteral, err
	}
	digits, base := strings.TrimLeft(text, "+-"), 10
	if len(digits) > 1 && digits[0] == '0' && strings.Contains("xXoObB", digits[1:2]) {
		base = 0
	} else if digits == "inf" || strings.ContainsAny(digits, ".eE") {
		x, err := strconv.ParseFloat(text, 64)
		return int64(math.Float64bits(x)), floatLiteral, err
	}
	if value, err := strconv.ParseInt(text, base, 64); err == nil || text[0] == '-' {
		return value, signedLiteral, err
	}
	value, err := strconv.ParseUint(digits, base, 64)
	return int64(value), unsignedLiteral, err
}

// constant gives the value of a literal as a Const of type t.
func (s *scanner) constant(at int, value int64, kind literalKind, t Type) int64 {
	switch {
	case t.IsFloat() && kind == signedLiteral:
		return constValue(t, floating.FromInt(value))
	case t.IsFloat() && kind == unsignedLiteral:
		return constValue(t, floating.FromUint(uint64(value)))
	case kind == floatLiteral && mayTie(t, math.Float64frombits(uint64(value))):
		if exact, ok := floating.Parse(string(s.text[at:s.endOfNumber(at)])); ok {
			return constValue(t, exact)
		}
		return value
	case t.IsFloat():
		return value
	case kind == floatLiteral:
		s.fail(at, "expected a %s, found a floating constant", t)
	case kind == signedLiteral && t.Wrap(value) == value, t.Unsigned(value) == uint64(value):
	default:
		s.fail(at, "this constant does not fit in a %s", t)
	}
	return t.Wrap(value)
}

// count reads an integer from low to high that has no type.
func (s *scanner) count(what string, low, high int64) int64 {
	if !s.atNumber(s.peek()) {
		s.expected(what)
	}
	at := s.at
	value, kind, suffix := s.number()
	if kind != signedLiteral || suffix != Void || value < low || value > high {
		s.fail(at, "%s must be a plain integer from %d to %d", what, low, high)
	}
	return value
}

// offset reads the "+4" or "-4" that may follow the name in an address.
func (s *scanner) offset() int32 {
	if c := s.byteAt(s.at); c != '+' && c != '-' {
		return 0
	}
	return int32(s.count("an offset", math.MinInt32, math.MaxInt32))
}

// quoted moves past a string or character constant and returns what is between the quotes.
func (s *scanner) quoted() []byte {
	start := s.at
	for at := start + 1; s.byteAt(at) != '\n'; at++ {
		if s.text[at] == s.text[start] {
			if err := s.file.CheckLiteral(start, at); err != nil {
				panic(err)
			}
			s.at = at + 1
			return s.text[start+1 : at]
		}
		if s.text[at] == '\\' && s.byteAt(at+1) != '\n' {
			at++
		}
	}
	s.fail(start, "this quote is not closed on its line")
	return nil
}

const escapeLetters, escapedBytes = `0abtnvfr\'"`, "\x00\a\b\t\n\v\f\r\\'\""

// unquote reads a string or character constant and appends its bytes to dst.
func (s *scanner) unquote(dst []byte) []byte {
	start := s.at + 1
	text := s.quoted()
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '\\' {
			if known := strings.IndexByte(escapeLetters, text[i+1]); known >= 0 {
				c, i = escapedBytes[known], i+1
			} else {
				c, i = s.hexEscape(start+i, text[i+1:]), i+3
			}
		}
		dst = append(dst, c)
	}
	return dst
}

func (s *scanner) hexEscape(at int, text []byte) byte {
	if len(text) >= 3 && text[0] == 'x' {
		if value, err := strconv.ParseUint(string(text[1:3]), 16, 8); err == nil {
			return byte(value)
		}
	}
	s.fail(at, `unknown escape; there are \0 \a \b \t \n \v \f \r \\ \' \" and \x with two hexadecimal digits`)
	return 0
}

func (s *scanner) character() int64 {
	at := s.at
	var buffer [utf8.UTFMax]byte
	text := s.unquote(buffer[:0])
	if len(text) != 1 {
		s.fail(at, "a character constant holds exactly one byte")
	}
	return int64(text[0])
}
