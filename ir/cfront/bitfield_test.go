package cfront_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/internal/irtest"
	"github.com/affix/affix/targets/run/runtest"
)

var recordCount = flag.Int("records", 60, "how many random records to compare with gcc's")

// randomRecords returns a program that prints the size, alignment, bytes and members of records as it sets them.
// An ordinary member has equal bytes, so that the output depends on the order of bits but not on that of bytes.
func randomRecords(count int) string {
	r := rand.New(rand.NewPCG(1, 2))
	var text, calls strings.Builder
	text.WriteString(`int putchar(int);
		static void bytes(const void *p, int n) { for (const unsigned char *b = p; n--; b++) putchar('a' + *b / 16), putchar('a' + *b % 16); putchar(' '); }
		static void show(long long n) { unsigned char b[8]; for (int i = 0; i < 8; i++) b[i] = n >> 8 * i; bytes(b, 8); }
		static long long id(long long n) { return n; }
	`)
	for i := range count {
		members, values, steps, reads := "char first: 1;", "1", "", ""
		for m := range 1 + r.IntN(7) {
			size := r.IntN(4)
			typ := []string{"signed ", "unsigned "}[r.IntN(2)] + []string{"char", "short", "int", "long long"}[size]
			width, value := 1+r.IntN(8<<size), r.Uint64()
			if r.IntN(3) == 0 {
				width = 8 << r.IntN(size+1)
			}
			member := fmt.Sprintf("%s m%d: %d;", typ, m, width)
			switch r.IntN(10) {
			case 0:
				members += fmt.Sprintf("%s: %d;", typ, width*r.IntN(2))
				continue
			case 1, 2:
				member, value = fmt.Sprintf("%s m%d;", typ, m), value&0xff*0x0101010101010101
			}
			if steps == "" && r.IntN(2) == 0 {
				members, values = strings.TrimPrefix(members, "char first: 1;"), ""
			}
			members, values = members+member, strings.TrimPrefix(fmt.Sprintf("%s, %#x", values, value), ", ")
			steps += fmt.Sprintf("s.m%d = %#x; bytes(&s, sizeof s); show(s.m%[1]d ^= id(-1)); bytes(&s, sizeof s);\n", m, value)
			reads += fmt.Sprintf("show(s.m%d); show(local.m%[1]d);", m)
		}
		keyword := "struct"
		if r.IntN(8) == 0 {
			keyword, reads = "union", ""
			values, _, _ = strings.Cut(values, ",")
		}
		fmt.Fprintf(&text, `static void f%d(void) {
			static %s r { %s } s = {%s};
			%[2]s r local = {%[4]s};
			for (const char *c = %[3]q; *c; c++) putchar(*c);
			show(sizeof s); show(_Alignof(%[2]s r)); bytes(&s, sizeof s); %[5]s %[6]s putchar('\n');
		}
		`, i, keyword, members, values, reads, steps)
		fmt.Fprintf(&calls, "f%d();", i)
	}
	return text.String() + "int main(void) {" + calls.String() + "}\n"
}

func TestBitFieldsAreAsGCCHasThem(t *testing.T) {
	m68k := ir.DefaultLayout()
	m68k.Pointer, m68k.C.PackedFields = ir.Long, true
	for t := range m68k.Formats {
		m68k.Formats[t].Align = min(m68k.Formats[t].Align, 2)
	}
	program := randomRecords(*recordCount)
	for _, platform := range []struct {
		gcc, simulator string
		layout         ir.Layout
		bytes          ir.ByteOrder
		bits           ir.BitOrder
	}{
		{"riscv64-linux-gnu-gcc", "qemu-riscv64", ir.DefaultLayout(), ir.LittleEndian, ir.LowBitFirst},
		{"m68k-linux-gnu-gcc", "qemu-m68k", m68k, ir.BigEndian, ir.HighBitFirst},
	} {
		t.Run(platform.gcc, func(t *testing.T) {
			binary := filepath.Join(t.TempDir(), "records")
			build := exec.Command(runtest.RequireCommand(t, platform.gcc), "-w", "-static", "-o", binary, "-xc", "-")
			build.Stdin = strings.NewReader(program)
			if messages, err := build.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, messages)
			}
			want, err := exec.Command(runtest.RequireCommand(t, platform.simulator), binary).Output()
			if err != nil {
				t.Fatal(err)
			}
			for order := range ir.MiddleEndian + 1 {
				layout := platform.layout
				for t := range layout.Formats {
					layout.Formats[t].Order = order
				}
				if order != platform.bytes {
					layout.C.BitOrder = platform.bits
				}
				got := irtest.Output(t, mustCompile(t, cfront.Options{Layout: layout}, program), layout)
				if diff := cmp.Diff(strings.Split(string(want), "\n"), strings.Split(got, "\n")); diff != "" {
					t.Fatalf("byte order %d: -gcc +affix:\n%s", order, diff)
				}
			}
		})
	}
}

func TestBitFieldAccesses(t *testing.T) {
	const program = `struct { unsigned a: 3, b: 7, c: 14; char neighbour; } s;
		int b(void) { return s.b; }
		int c(void) { return s.c; }
		void set(void) { s.c = 0; }`
	text := mustCompile(t, cfront.Options{Layout: irtest.Layouts["32-bit"]}, program).String()
	reads, writes, _ := strings.Cut(text, "func set")
	if strings.Count(reads, "@") != 2 || !strings.Contains(reads, "@.word") || !strings.Contains(reads, "@.long") {
		t.Errorf("each field should take one read:\n%s", reads)
	}
	if strings.Contains(writes, "@.long") || strings.Contains(writes, "@.word &s+2") {
		t.Errorf("the write reaches the neighbour:\n%s", writes)
	}
}
