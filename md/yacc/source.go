package yacc

import (
	"bytes"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/affix/affix/md/lr"
)

// Each driver is a yacc file with holes for the tokens, the rules and the tables.
var (
	//go:embed driver_c.y
	driverC string
	//go:embed driver_go.y
	driverGo string
)

// A dialect is how one language spells the generated parts.
type dialect struct {
	driver         string
	decide, reduce string // actions
	constant       string // takes the name and the value
	array          string // takes the name, the element type and the elements
	end            string // follows an array's elements: C has no empty arrays
	text           string // the type of a string
	quote          func(string) string
}

var dialects = [...]dialect{
	C: {
		driver:   driverC,
		decide:   "{ affix_decide(yychar != YYEMPTY); yyclearin; }",
		reduce:   "{ affix_reduced(%d, yychar != YYEMPTY); }",
		constant: "enum { affix_%s = %d };\n",
		array:    "static %[2]s const affix_%[1]s[] = {%[3]s\n};\n",
		end:      "0", text: "const char *", quote: quoteC,
	},
	Go: {
		driver:   driverGo,
		decide:   "{ yylex.(*driver).decide(yyrcvr.char >= 0); yyrcvr.char, yytoken = -1, -1 }",
		reduce:   "{ yylex.(*driver).reduced(%d, yyrcvr.char >= 0) }",
		constant: "const %s = %d\n",
		array:    "var %[1]s = []%[2]s{%[3]s\n}\n",
		text:     "string", quote: strconv.QuoteToASCII,
	},
}

// Beyond these, goyacc takes a state for its error code or a terminal
// for a nonterminal. It can then make a wrong parser with no warning.
const (
	goyaccStates    = 8190
	goyaccTerminals = 4090
)

// Source returns the yacc file, or an error if that language's yacc cannot take it.
func (e *Export) Source(l Language) ([]byte, error) {
	if states, terminals := e.after.StateCount(), e.rewritten.Terminals; l == Go && (states > goyaccStates || terminals > goyaccTerminals) {
		return nil, fmt.Errorf("the export has %d states and %d terminals, and goyacc is sound only up to %d and %d; export C for Bison",
			states, terminals, goyaccStates, goyaccTerminals)
	}
	d := dialects[l]
	return []byte(strings.NewReplacer(
		"@TOKENS@\n", e.tokenSection(), "@RULES@\n", e.ruleSection(d), "@TABLES@\n", e.tableSection(d),
	).Replace(d.driver)), nil
}

func (e *Export) tokenSection() string {
	var b strings.Builder
	r := e.rewritten
	for t := 1; t < r.Terminals; t++ {
		fmt.Fprintf(&b, "%%token %s", r.Symbols[t].Name)
		if t < e.grammar.Terminals {
			fmt.Fprintf(&b, "\t// %s", comment(e.grammar.Symbols[t].Name))
		}
		b.WriteByte('\n')
	}
	fmt.Fprintf(&b, "%%token REFUSED\n%%start %s\n", r.Symbols[r.Start].Name)
	return b.String()
}

func (e *Export) ruleSection(d dialect) string {
	var b strings.Builder
	r := e.rewritten
	for i, rule := range r.Rules {
		words := []string{r.Symbols[rule.Left].Name + ":"}
		for _, s := range rule.Right {
			words = append(words, r.Symbols[s].Name)
		}
		switch origin := r.origin[i]; origin {
		case lr.AcceptRule:
		case markerRule:
			words = append(words, d.decide)
		default:
			original := e.grammar.ItemString(lr.Item{Rule: origin, Dot: -1})
			fmt.Fprintf(&b, "// %s\n", comment(e.grammar.RuleName(origin)+": "+original))
			words = append(words, fmt.Sprintf(d.reduce, origin))
		}
		fmt.Fprintf(&b, "%s ;\n", strings.Join(words, " "))
	}
	return b.String()
}

func (e *Export) tableSection(d dialect) string {
	w := tableWriter{dialect: d}
	g := e.grammar
	codes := []string{"0"}
	for _, s := range e.rewritten.Symbols[1:e.rewritten.Terminals] {
		codes = append(codes, s.Name)
	}
	fmt.Fprintf(&w, d.constant, "terminals", g.Terminals)
	fmt.Fprintf(&w, d.constant, "number", e.names.number)
	w.write("codes", "int", codes)
	words := slices.Sorted(maps.Keys(e.names.words))
	w.strings("words", words)
	w.numbers("meanings", collect(words, func(word string) int32 { return int32(e.names.words[word]) }))
	w.strings("predicates", e.names.atoms)
	reported := make([]string, len(g.Rules))
	for id, rule := range g.Rules {
		if !e.hidden[id] {
			reported[id] = rule.Name
		}
	}
	w.strings("rules", reported)
	w.numbers("lefts", collect(g.Rules, func(r lr.Rule) int32 { return int32(r.Left) }))
	w.numbers("lengths", collect(g.Rules, func(r lr.Rule) int32 { return int32(len(r.Right)) }))
	w.numbers("steps", e.decisions.steps.flatten())
	w.numbers("roots", e.decisions.roots.flatten())
	var nodes []int32
	for _, n := range e.decisions.nodes {
		nodes = append(nodes, int32(n.kind), n.value, n.then, n.otherwise)
	}
	w.numbers("nodes", nodes)
	return w.String()
}

// flatten lays out the rows and then the exceptions, so that a row's bounds index the whole.
func (s *sparse) flatten() (flat []int32) {
	base := int32(3 * len(s.rows))
	for _, row := range s.rows {
		flat = append(flat, row[0], base+2*row[1], base+2*row[2])
	}
	for _, exception := range s.exceptions {
		flat = append(flat, exception[:]...)
	}
	return flat
}

func collect[From, To any](from []From, convert func(From) To) []To {
	to := make([]To, len(from))
	for i := range from {
		to[i] = convert(from[i])
	}
	return to
}

type tableWriter struct {
	dialect
	bytes.Buffer
}

func (w *tableWriter) strings(name string, texts []string) {
	w.write(name, w.text, collect(texts, w.quote))
}

func (w *tableWriter) numbers(name string, numbers []int32) {
	w.write(name, "int", collect(numbers, func(n int32) string { return strconv.Itoa(int(n)) }))
}

func (w *tableWriter) write(name, element string, values []string) {
	const width = 100
	if w.end != "" {
		values = append(values, w.end)
	}
	var body []byte
	column := width
	for _, value := range values {
		if column += len(value) + 2; column > width {
			body, column = append(body, "\n\t"...), len(value)+2
		} else {
			body = append(body, ' ')
		}
		body = append(append(body, value...), ',')
	}
	fmt.Fprintf(w, w.array, name, element, body)
}
