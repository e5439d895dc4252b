package source_test

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/affix/affix/ir/source"
)

func asUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestDecode(t *testing.T) {
	const text = "rule a → b\n# café 𝄞\n"
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	for name, c := range map[string]struct{ data, want string }{
		"empty":             {"", ""},
		"only a mark":       {"\ufeff", ""},
		"plain":             {text, text},
		"mark":              {"\ufeff" + text, text},
		"CRLF":              {crlf, text},
		"CR":                {strings.ReplaceAll(text, "\n", "\r"), text},
		"blank lines":       {"a\r\r\n\n\rb", "a\n\n\n\nb\n"},
		"no final newline":  {strings.TrimSuffix(text, "\n"), text},
		"UTF-16LE, mark":    {asUTF16("\ufeff"+crlf, binary.LittleEndian), text},
		"UTF-16BE, mark":    {asUTF16("\ufeff"+text, binary.BigEndian), text},
		"UTF-16LE":          {asUTF16(text, binary.LittleEndian), text},
		"UTF-16BE":          {asUTF16(crlf, binary.BigEndian), text},
		"lone surrogate":    {"\xff\xfe\x00\xd8a\x00", "\ufffda\n"},
		"Latin-1":           {"caf\xe9 \xa0\xac\n", "café \u00a0¬\n"},
		"Windows-1252":      {"\x80 \x93x\x94 \x9f\n", "€ “x” Ÿ\n"},
		"UTF-8 and Latin-1": {"→ caf\xe9\n", "→ café\n"},
	} {
		file, err := source.Decode("f", []byte(c.data))
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if string(file.Text) != c.want {
			t.Errorf("%s: got %q, want %q", name, file.Text, c.want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"ab\ncdefghijk\x00":                  "f:2:10: this is binary data, not text: it has the byte 0x00",
		"\x7fELF\x02\x01\x01\x00\x00\x00":    "binary data",
		"\x89PNG\r\n\x1a\n":                  "binary data",
		strings.Repeat("\x00", 64):           "binary data",
		"\x01\x00\x00\x00\x02\x00\x00\x00":   "binary data",
		"\xff\xfea\x00b":                     "odd number of bytes",
		"\xff\xfe\x00\x00" + "a\x00\x00\x00": "UTF-32",
	} {
		if _, err := source.Decode("f", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestDecodeLeavesItsInputAlone(t *testing.T) {
	data := []byte("a → b\nc!")
	if file, _ := source.Decode("f", data[:8]); &file.Text[0] != &data[0] {
		t.Error("plain text was copied")
	}
	if source.Decode("f", data[:9]); string(data) != "a → b\nc!" {
		t.Errorf("the input became %q", data)
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a file.ir")
	if _, err := source.ReadFile(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := source.ReadFile(t.TempDir()); err == nil {
		t.Error("a folder was read")
	}
	if err := os.WriteFile(path, []byte("a\r\nb"), 0o666); err != nil {
		t.Fatal(err)
	}
	if file, err := source.ReadFile(path); err != nil || file.Name != path || string(file.Text) != "a\nb\n" {
		t.Errorf("got %v, %v", file, err)
	}
	if err := os.Truncate(path, source.MaxSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := source.ReadFile(path); err == nil || !strings.Contains(err.Error(), "limit of 256 MB") {
		t.Errorf("a file past the limit gives %v", err)
	}
}

// readPiped reads standard input from a pipe that carries text some number of times.
func readPiped(t *testing.T, text string, times int) (*source.File, error) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer func(old *os.File) { os.Stdin = old; r.Close() }(os.Stdin)
	os.Stdin = r
	go func() {
		defer w.Close()
		for range times {
			if _, err := w.WriteString(text); err != nil {
				return
			}
		}
	}()
	return source.ReadFile("-")
}

func TestReadStandardInput(t *testing.T) {
	const line = "0123456789abcde\n"
	if file, err := readPiped(t, line, 5000); err != nil || string(file.Text) != strings.Repeat(line, 5000) {
		t.Errorf("the text changed: %v", err)
	}
	if _, err := readPiped(t, strings.Repeat(line, 1<<16), 300); err == nil || !strings.Contains(err.Error(), "<stdin>: the file is larger") {
		t.Errorf("input past the limit gives %v", err)
	}
}
