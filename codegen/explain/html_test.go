package explain_test

import (
	"encoding/base64"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/explain"
	"github.com/affix/affix/ir/simplify"
)

var screenshots = flag.String("screenshots", "", "write pictures of the page into this folder")

const sample = `char flags, level;
int total, table[64];

int sum(int *p, int n)
{
	int s = 0;
	do s += *p++; while (--n);
	return s;
}

void update(int i, int *limit)
{
	flags = level + 1;
	level++;
	table[i] = total & ~*limit;
	if (total > *limit)
		total -= sum(table, i);
}
`

func pageOf(t testing.TB, name, text string) string {
	d := builtIn(t, "pdp11")
	module := program(t, d, name, text)
	simplify.Module(module, d.Machine.Layout)
	report, err := explain.New(d, module, explain.Options{Predicates: true})
	check(t, err)
	return writePage(t, report)
}

// shows checks that the elements which a selector matches hold some text between them.
func (b *browser) shows(selector, want string) {
	b.t.Helper()
	got := b.eval("[...document.querySelectorAll(" + strconv.Quote(selector) + ")].map(e => e.textContent).join('|')")
	if got = strings.Join(strings.Fields(got), " "); !strings.Contains(got, want) {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (b *browser) expect(expression, want string) {
	b.t.Helper()
	if got := b.eval(expression); got != want {
		b.t.Errorf("%s is %q, want %q", expression, got, want)
	}
}

func TestPage(t *testing.T) {
	shared, page := startBrowser(t), pageOf(t, "sample.c", sample)
	for name, test := range map[string]func(*browser){
		"mouse": selectByMouse, "keyboard": selectByKeyboard, "coverage": exploreCoverage, "themes": changeTheme,
		"text stays text": showHostileText, "empty": showNothing, "large": showManyStatements,
	} {
		t.Run(name, func(t *testing.T) {
			shared.t = t
			shared.open(page)
			test(shared)
		})
	}
}

func selectByMouse(b *browser) {
	b.click("#source .row", "level + 1")
	b.shows("#ir .chosen", ":= flags + level 1")
	b.shows("#assembly .related", "movb _level")
	b.click("#assembly .row", "coerce")
	b.shows("#ir .covered", "level")
	b.expect(`document.querySelectorAll("#ir .covered").length`, "1")
	b.shows("#tree .chosen", "widened(")
	b.shows("#rule", "LAcoerce(!1, !temporary)")
	b.shows("#rule", "emit mov{s} a, d")
	b.click("#ir .chosen [data-token]", "+")
	b.shows("#tree .chosen", "add.byte")
	b.shows("#assembly .chosen", "inc")
	b.click("#assembly .row", "sob")
	b.shows("#source .chosen", "--n")
}

func selectByKeyboard(b *browser) {
	b.press("Tab", "Tab")
	b.expect("document.activeElement.id", "source")
	b.expect("getComputedStyle(document.activeElement.parentElement).outlineStyle", "solid")
	b.press("Home")
	for range 1 + strings.Count(sample[:strings.Index(sample, "level + 1")], "\n") {
		b.press("ArrowDown")
	}
	b.shows("#ir .chosen", ":= flags + level 1")
	b.press("Tab", "Tab", "Home", "ArrowDown")
	b.shows("#parse .symbol", `":=".byte`)
	b.shows("#parse", "next: shift")
	b.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight")
	b.shows("#parse .symbol", `":=".byte|place.byte(_flags)|"+".byte|byte(_level)`)
	b.shows("#parse .test", "✗ increment: temporary(r) r = _level")
	b.press("ArrowLeft")
	b.shows("#parse .top", "place.byte(_level)")
	b.press("Tab", "End")
	b.shows("#assembly [aria-selected=true]", "rts")
}

func exploreCoverage(b *browser) {
	b.press("/", "s", "o", "b", "Enter")
	b.shows("#rule-place", "fired 1 time")
	b.click("#next-use", "")
	b.shows("#assembly .chosen", "sob")
	b.click("#unused", "")
	b.expect(`document.querySelectorAll("#coverage .row").length`, "1")
	b.shows("#coverage .row", "sob_unsigned")
	b.press("/", "i", "n", "c", "r", "Enter")
	b.click(".miss", "refused by temporary(r)")
	b.shows("#source .chosen", "level + 1")
	b.shows("#parse .test", "✗ increment: temporary(r)")
}

func changeTheme(b *browser) {
	const isDark = `getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128`
	b.click("#source .row", "level + 1")
	b.click("#tree .row", "byte(_level)fetch")
	b.eval(`coverage.pick(report.rules.findIndex(rule => rule.name === "increment"))`)
	for _, scheme := range []string{"dark", "light"} {
		b.prefer(scheme)
		b.expect(isDark, fmt.Sprint(scheme == "dark"))
		if *screenshots != "" {
			picture, err := base64.StdEncoding.DecodeString(b.call("Page.captureScreenshot", nil)["data"].(string))
			check(b.t, err)
			check(b.t, os.WriteFile(filepath.Join(*screenshots, scheme+".png"), picture, 0o666))
		}
	}
	b.click("#theme", "")
	b.expect(isDark, "true")
}

func showHostileText(b *browser) {
	const markup = `</script><!--<script></title><img src=x onerror='document.title=1'>&amp;`
	b.open(pageOf(b.t, markup+".c", "char *s;\nvoid f(void) { s = \""+markup+"\"; }\n"))
	b.shows("#source .chosen", markup)
	b.shows("#source .heading", markup)
	b.shows("title", markup)
	b.expect("document.images.length", "0")
}

func showNothing(b *browser) {
	b.open(pageOf(b.t, "data.c", "int x;"))
	b.press("ArrowRight", "/", "Enter", "End")
	b.shows("#totals", "0 statements")
	b.shows("#rule", "never in play")
}

func manyStatements() string {
	var text strings.Builder
	text.WriteString("var a, b, c: word\nvar table: word[100]\n")
	for i := range 5000 {
		fmt.Fprintf(&text, ":= %c + * %c %d @.word + &table %c\n", "abc"[i%3], "bca"[i%3], i+2, "cab"[i%3])
	}
	return text.String()
}

func showManyStatements(b *browser) {
	b.open(pageOf(b.t, "many.ir", manyStatements()))
	b.press("Tab", "Tab", "End")
	b.shows("#ir .chosen", "5001")
	b.shows("#assembly .related", "$5001")
	b.expect(`document.querySelectorAll("*").length < 3000`, "true")
}

// BenchmarkPage times, up to the next frame drawn, opening 5,000 statements and jumping between the first and last.
func BenchmarkPage(b *testing.B) {
	tab, page := startBrowser(b), pageOf(b, "many.ir", manyStatements())
	b.Run("open", func(b *testing.B) {
		for tab.t = b; b.Loop(); {
			tab.open(page)
		}
	})
	b.Run("select", func(b *testing.B) {
		tab.t = b
		tab.open(page)
		tab.press("Tab", "Tab", "Tab")
		for i := 0; b.Loop(); i++ {
			tab.press([]string{"End", "Home"}[i%2])
			tab.awaitFrame()
		}
	})
}
