package source

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxSize is the size in bytes of the largest input.
const MaxSize = 256 << 20

// ReadFile reads and decodes a file, or standard input if path is "-".
func ReadFile(path string) (*File, error) {
	if path == "-" {
		return read("<stdin>", os.Stdin)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return read(path, f)
}

// read takes a regular file in one piece. It takes a pipe in several,
// since a buffer that doubles would need several times the limit.
func read(name string, f *os.File) (*File, error) {
	expected := 0
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > MaxSize {
			return nil, tooLarge(name)
		}
		expected = int(info.Size())
	}
	var pieces [][]byte
	for size := 0; size <= MaxSize; {
		piece := make([]byte, min(max(expected+1-size, size/4, 1<<12), MaxSize+1-size))
		n, err := io.ReadFull(f, piece)
		pieces, size = append(pieces, piece[:n]), size+n
		switch {
		case err == nil:
		case err != io.EOF && err != io.ErrUnexpectedEOF:
			return nil, err
		case len(pieces) == 1:
			return decode(name, pieces[0])
		default:
			return decode(name, slices.Concat(pieces...))
		}
	}
	return nil, tooLarge(name)
}

func tooLarge(name string) error {
	return Errorf(Pos{}, "%s: the file is larger than the limit of %d MB", name, MaxSize>>20)
}

// Decode makes a File from the bytes of an input. Every reader of user text goes through it.
//
// The text is UTF-8 with no byte-order mark, and each of its lines ends in a line feed. The input
// may be UTF-8 or UTF-16, with or without a mark; a byte that is not UTF-8 is taken as Windows-1252,
// which includes Latin-1. Binary data is refused. An input that needs no change is not copied.
func Decode(name string, data []byte) (*File, error) { return decode(name, slices.Clip(data)) }

// decode may append to data.
func decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, tooLarge(name)
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return nil, Errorf(Pos{}, "%s: the file is UTF-32; save it as UTF-8", name)
	}
	if order := utf16Order(data); order != nil {
		if len(data)%2 != 0 {
			return nil, Errorf(Pos{}, "%s: the file looks like UTF-16, but has an odd number of bytes", name)
		}
		data = fromUTF16(data, order)
	}
	text := bytes.TrimPrefix(data, []byte("\ufeff"))
	isUTF8 := utf8.Valid(text)
	if at := binaryByte(text, isUTF8); at >= 0 {
		place := (&File{Name: name, Text: text[:at]}).At(at)
		return nil, Errorf(Pos{}, "%s: this is binary data, not text: it has the byte %#02x", place, text[at])
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = withLineFeeds(text)
	}
	var guessed []int32
	if !isUTF8 {
		text, guessed = fromWindows1252(text)
	}
	if len(text) > 0 && text[len(text)-1] != '\n' {
		text = append(text, '\n')
	}
	return &File{Name: name, Text: text, guessed: guessed}, nil
}

// CheckLiteral fails if Text[from:to] has a character that was not saved as UTF-8. A guess at
// the code page does no harm in a comment, but in a string it would decide the program's bytes.
func (f *File) CheckLiteral(from, to int) *Error {
	if i, _ := slices.BinarySearch(f.guessed, int32(from)); i < len(f.guessed) && int(f.guessed[i]) < to {
		return Errorf(f.At(int(f.guessed[i])), "this character was not saved as UTF-8, so the bytes meant are unclear").
			Notef(`save the file as UTF-8, or write the byte as an escape such as \xe9`)
	}
	return nil
}

// utf16Order returns the byte order of UTF-16 data, or nil. Without a mark,
// it goes by the zero byte that each ASCII character has on the same side.
func utf16Order(data []byte) binary.ByteOrder {
	const sampleSize = 4096
	sample := data[:min(len(data), sampleSize)]
	var zeros [2]int
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch quarter := len(sample) / 2 / 4; {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return binary.BigEndian
	case len(data)%2 != 0:
	case zeros[1] > quarter && zeros[1] > 8*zeros[0]:
		return binary.LittleEndian
	case zeros[0] > quarter && zeros[0] > 8*zeros[1]:
		return binary.BigEndian
	}
	return nil
}

func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	text := make([]byte, 0, len(data)/2+1)
	for ; len(data) > 0; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r != utf8.RuneError {
				data = data[2:]
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text
}

// binaryByte returns the offset of a byte that text would not have, or -1.
// Valid UTF-8 gets the benefit of the doubt for control characters other than zero.
func binaryByte(text []byte, isUTF8 bool) int {
	if isUTF8 {
		return bytes.IndexByte(text, 0)
	}
	return slices.IndexFunc(text, func(c byte) bool { return c < '\t' || c > '\r' && c < ' ' })
}

// windows1252 is the characters of the bytes 0x80 to 0x9f. The bytes above are their own code points.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

// fromWindows1252 keeps what is valid UTF-8, since a file edited in two places may have both.
func fromWindows1252(data []byte) (text []byte, guessed []int32) {
	text = make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			guessed = append(guessed, int32(len(text)))
			if r = rune(data[0]); r < 0xa0 {
				r = windows1252[r-0x80]
			}
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text, guessed
}

func withLineFeeds(data []byte) []byte {
	text := make([]byte, 0, len(data)+1)
	for {
		line, rest, found := bytes.Cut(data, []byte("\r"))
		if text = append(text, line...); !found {
			return text
		}
		text, data = append(text, '\n'), bytes.TrimPrefix(rest, []byte("\n"))
	}
}
