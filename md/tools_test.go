package md

import (
	"strings"
	"testing"

	"github.com/affix/affix/ir/source"
)

func TestToolsBlock(t *testing.T) {
	const (
		build     = "assemble as {source} -o{object}; link ld {objects} {program}; "
		simulator = "simulate sim {script}; symbols nm {file}; registers pc a b; "
	)
	for block, want := range map[string]string{
		build + "execute {program}":                              "",
		build + simulator + "setup {tape}; link flatten {image}": "",
		build + simulator + "setup {tape}":                       "no link line uses {image}",
		build + simulator:                                        "no setup line",
		build + simulator + "execute x":                          "exactly one of",
		build:                                                    "exactly one of",
		build + "execute x; setup y":                             "go with simulate",
		build + build:                                            "assemble is given twice",
		"execute x":                                              "no assemble line",
		"assemble as {source} {object}; link ld; execute {program}":          "no link line uses {objects}",
		build + "execute x {steps}; cycles x":                                "no cycles_line line",
		build + "execute x; size_line {bytes}":                               "no size line",
		build + "execute x; symbol_line {address}:{name}":                    "no symbols line",
		build + "execute x; symbol_line {address}:{name}; link map {labels}": "",
		build + simulator + "setup x; expired y":                             "go with execute",
		"symbol_line {name}":                                                 "must use {address}",
		"asemble as":                                                         "did you mean assemble?",
		"assemble as {sorce} {object}":                                       "did you mean {source}?",
		"assemble as {source}":                                               "must use {object}",
		"link ld -x{objects}":                                                "whole argument",
		"link":                                                               "needs strings",
		"registers pc":                                                       "takes 3",
		"hint {file}":                                                        "takes no placeholder",
		"runtime ../start.s":                                                 "plain name",
	} {
		err := readToolsBlock(block)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Message, want) {
			t.Errorf("%s\ngot %v, want %q", block, err, want)
		}
	}
}

func readToolsBlock(block string) *source.Error {
	var tools Tools
	for line := range strings.SplitSeq(strings.TrimSuffix(block, "; "), ";") {
		words := strings.Fields(line)
		if err := tools.set(words[0], words[1:], source.Pos{}); err != nil {
			return err
		}
	}
	return tools.check(source.Pos{})
}

func TestPatterns(t *testing.T) {
	line := Pattern("{name} = ${address}  {} (code)").Regexp()
	for text, want := range map[string]string{
		"  start\t=  $1F00 global (code) more": "start 1F00",
		"x\r\nend = $2 local (code)\r\n":       "end 2",
		"start = $1F00 global (code)s":         "",
		"at start = $1F00 global (code)":       "",
		"start = $1G00 global (code)":          "",
	} {
		got := ""
		if found := line.FindStringSubmatch(text); found != nil {
			got = strings.Join(found[1:], " ")
		}
		if got != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
}
