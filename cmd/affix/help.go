package main

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/alecthomas/kong"
)

// An example is a command line, without the program's name, and what it is for.
type example struct{ purpose, arguments string }

// examples holds those of each command, and under "" those of the program. A test runs them all.
var examples = map[string][]example{
	"": {
		{"Compile C for the PDP-11", "compile -t pdp11 hello.c"},
		{"Run it on a simulated VAX", "run -t vax hello.c"},
		{"See a command's flags and examples", "help compile"},
	},
	"compile": {
		{"Write assembly to a file", "compile -t riscv64 -o hello.s hello.c"},
		{"Use a description of your own", "compile -t my.afx hello.ir"},
		{"See the IR that C becomes", "compile -t pdp11 --emit ir hello.c"},
		{"See which registers its variables get", "compile -t pdp11 --dump allocate hello.c"},
	},
	"run": {
		{"Run a program, and count its bytes and instructions", "run -t pdp11 --stats hello.c"},
		{"Keep the assembly and the objects", "run -t riscv64 --keep build hello.ir"},
	},
	"eval": {
		{"See what a program should print", "eval hello.c"},
		{"The same, with a 16-bit int", "eval -t pdp11 hello.c"},
	},
	"match": {
		{"Show a sentence's derivation in a bare grammar", "match sum.afx '+ a + a a'"},
		{"Name the rules that cover a statement", "match --rules pdp11 'var a, b: byte; := a + b 1'"},
	},
	"tables": {
		{"Count states and conflicts", "tables --stats vax"},
		{"Show the states of one rule", "tables --rule add sum.afx"},
		{"Draw the automaton, for Graphviz", "tables --format dot -o sum.dot sum.afx"},
	},
	"check": {
		{"Prove that a description covers all valid input", "check my.afx"},
		{"Get the findings as JSON", "check --format json sum.afx"},
	},
	"generate": {
		{"Write a back end as a Go package", "generate my.afx -o backend --package backend"},
		{"Read the code that a grammar becomes", "generate sum.afx"},
	},
	"export": {
		{"Write a parser for Bison", "export --yacc c -o parser.y sum.afx"},
		{"Write one for goyacc", "export --yacc go -o parser.y sum.afx"},
	},
	"import": {
		{"Turn a tree grammar for iburg or lburg into a description", "import -o tiny.afx tiny.brg"},
	},
	"verify": {
		{"Try a few programs, and save any that fail", "verify --programs 5 --keep faults my.afx"},
		{"Try others, for a set time", "verify --seed 2 --budget 1s my.afx"},
	},
	"audit": {
		{"Find where a program could be smaller", "audit --by bytes pdp11 hello.c"},
		{"Try every sentence of up to five tokens", "audit --size 5 sum.afx"},
	},
	"explain": {
		{"See the rule behind each instruction", "explain -t pdp11 hello.c"},
		{"Ask why a rule did not fire", "explain -t pdp11 --why-not increment hello.ir"},
		{"See what an edit changed", "explain -t my.afx --against riscv64 hello.c"},
		{"Write a page to explore in a browser", "explain -t vax --format html -o hello.html hello.c"},
	},
	"new":     {{"Write toy.afx and toy-start.asm", "new toy"}},
	"targets": {{"See which targets can run programs here", "targets"}},
}

// printHelp follows the usual help with examples.
func printHelp(options kong.HelpOptions, line *kong.Context) error {
	if err := kong.DefaultHelpPrinter(options, line); err != nil {
		return err
	}
	name := ""
	if command := line.Selected(); command != nil {
		name = command.Name
	}
	var text strings.Builder
	for _, e := range examples[name] {
		fmt.Fprintf(&text, "  # %s.\n  affix %s\n", e.purpose, e.arguments)
	}
	_, err := fmt.Fprint(line.Stdout, "\nExamples:\n", &text)
	return err
}

// spellHelp rewrites the other ways of asking for help as the flag.
func spellHelp(args []string) []string {
	if len(args) == 0 {
		return []string{"--help"}
	} else if args[0] == "help" {
		return append(args[1:len(args):len(args)], "--help")
	}
	return args
}

// pointToHelp says where to read about a mistake on the command line.
func pointToHelp(err error) string {
	if mistake, ok := errors.AsType[*kong.ParseError](err); ok && mistake.Context.Selected() != nil {
		return "`affix help " + mistake.Context.Selected().Name + "` has the flags and some examples"
	}
	return "`affix help` lists the commands"
}

// A versionFlag prints the version, and ends the run.
type versionFlag bool

func (versionFlag) BeforeReset(app *kong.Kong) error {
	fmt.Fprintf(app.Stdout, "affix %s (%s, %s/%s)\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	app.Exit(0)
	return nil
}

// version is the one that the go command takes from the repository's tags and commits.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}
