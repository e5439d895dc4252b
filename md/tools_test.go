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
		"assemble as {source} {object}; link ld; execute {program}": "no link line uses {objects}",
		"asemble as":                   "did you mean assemble?",
		"assemble as {sorce} {object}": "did you mean {source}?",
		"assemble as {source}":         "must use {object}",
		"link ld -x{objects}":          "whole argument",
		"link":                         "needs strings",
		"registers pc":                 "takes 3",
		"hint {file}":                  "takes no placeholder",
		"runtime ../start.s":           "plain name",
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
