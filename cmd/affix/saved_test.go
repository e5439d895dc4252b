package main

import (
	"encoding/binary"
	"os/exec"
	"strings"
	"testing"
	"unicode/utf16"
)

// savedFiles has _ for a space that may be of any kind.
var savedFiles = map[string]string{
	"sum.afx": "# café\nrule_add:_e(v) ->_\"+\" e(a)_e(b) {\n_v =_a + b\n}\nrule last: e(n) -> \"number\"(n) !LAshift(\"+\")\n",
	"sums":    "+_1_2\n+ + 1 2 3\n",
	"h.ir":    "var_a:_byte =_'g' # café\nfunc_f(x: byte) {\n_call_putchar(+_x_1)\n}\ncall f(a)\n",
	"twice.h": "/* café */\n#define_TWICE(x)_\\\n_((x)_+ (x)) // café\n",
	"h.c":     "#include_\"twice.h\"\n#include_<stdio.h>\nint_main(void) { // café\n_printf(\"%d,%d\",_TWICE(4),\n2);\n}\n",
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func inUTF16(order binary.AppendByteOrder, mark string) func(string) string {
	return func(text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(mark + strings.ReplaceAll(text, "\n", "\r\n"))) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
}

var encodings = map[string]func(string) string{
	"byte-order mark":  func(text string) string { return "\ufeff" + text },
	"UTF-16LE":         inUTF16(binary.LittleEndian, "\ufeff"),
	"UTF-16BE, bare":   inUTF16(binary.BigEndian, ""),
	"CRLF":             replacing("\n", "\r\n"),
	"CR":               replacing("\n", "\r"),
	"no final newline": strings.TrimSpace,
	"Latin-1":          replacing("é", "\xe9"),
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	forms := map[string]func(string) string{
		"tabs":                replacing("_", "\t"),
		"non-breaking spaces": replacing("_", "\u00a0"),
		"typeset":             replacing("_", " ", "->", "→", "!", "¬"),
		"typeset in Latin-1":  replacing("_", "\xa0", "!", "\xac", "é", "\xe9"),
	}
	for name, encode := range encodings {
		forms[name] = func(text string) string { return encode(strings.ReplaceAll(text, "_", " ")) }
	}
	for name, save := range forms {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			for name, text := range savedFiles {
				writeFiles(t, dir, map[string]string{name: save(text)})
			}
			for command, want := range map[string]string{
				"match sum.afx '+ 3 4'": "e(7) ", "audit sum.afx sums": "sum.afx: 2 sentences", "eval h.ir": "h", "eval h.c": "8,2",
			} {
				if got := succeed(t, dir, "sh", "-c", "affix "+command); !strings.HasPrefix(got, want) {
					t.Errorf("%s printed %q, want %q", command, got, want)
				}
			}
		})
	}
}

func TestRunTimeFilesAsPeopleSaveThem(t *testing.T) {
	requireAllTools(t)
	for name, encode := range encodings {
		dir := exampleFolder(t)
		writeFiles(t, dir, map[string]string{"start.asm": encode("# café\n" + readFile(t, dir+"/start.asm"))})
		if got := succeed(t, dir, "affix", "run", "-t", "my.afx", "hello.ir"); got != "h" {
			t.Errorf("%s: the program printed %q", name, got)
		}
	}
}

func TestCodePageInAStringIsNotGuessed(t *testing.T) {
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{"s.c": "/* \xe9 */\r\nchar s[] = \"caf\xe9\";", "s.ir": "var s: byte[] = \"\xe9\"", "s.afx": "rule s: s -> \"caf\xe9\"",
		"mixed.c": "int main(void) { return sizeof \"é\" - 3; } /* \xe9 */"})
	for args, want := range map[string]string{"eval s.ir": "s.ir:1:18", "eval s.c": "s.c:2:16", "tables s.afx": "s.afx:1:18"} {
		command := exec.Command("affix", strings.Fields(args)...)
		command.Dir = dir
		if got, _ := command.CombinedOutput(); !strings.HasPrefix(string(got), want+": ") || !strings.Contains(string(got), "not saved as UTF-8") {
			t.Errorf("%s printed %s", args, got)
		}
	}
	succeed(t, dir, "affix", "eval", "mixed.c")
}
