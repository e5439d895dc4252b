package main

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func TestGrammarCases(t *testing.T) {
	const dir = "../../testdata/grammars/"
	table, err := os.ReadFile(dir + "cases.tsv")
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("no cases")
	}
	for _, row := range rows {
		fields := strings.Split(row, "\t")
		var stdout, stderr bytes.Buffer
		status := execute([]string{"match", "--rules", dir + fields[0], fields[1]}, &stdout, &stderr)
		if want := fields[2]; want == "blocks" || want == "loops" {
			if status != statusBadInput || stdout.Len() > 0 || !strings.Contains(stderr.String(), "the matcher "+want) {
				t.Errorf("%s: status %d, output %q, message %q", row, status, &stdout, &stderr)
			}
		} else if status != 0 || stdout.String() != want+"\n" {
			t.Errorf("%s: status %d, output %q, message %q", row, status, &stdout, &stderr)
		}
	}
}
