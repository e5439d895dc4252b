package main

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

type panickingWriter struct{}

func (panickingWriter) Write(text []byte) (int, error) { return int(text[len(text)]), nil }

func TestPanicIsReportedBriefly(t *testing.T) {
	var stderr bytes.Buffer
	status := execute([]string{"targets"}, panickingWriter{}, &stderr)
	if report := stderr.String(); status != statusBadInput || !strings.HasPrefix(report, "affix: internal error: ") || strings.Count(report, "\n") != 3 {
		t.Errorf("status %d, with\n%s", status, report)
	}
}

func TestPanicSiteIsWhereItBegan(t *testing.T) {
	defer func() {
		if site := panicSite(); recover() == nil || !strings.Contains(site, "panickingWriter.Write") {
			t.Errorf("the site is %s", site)
		}
	}()
	defer func() { panic(recover()) }()
	panickingWriter{}.Write(nil)
}

func TestColour(t *testing.T) {
	const message = "a b.ir:1:2: bad\n  xy\n   ^\n  a note"
	const want = "\x1b[1ma b.ir:1:2:\x1b[0m\x1b[1;31m bad\x1b[0m\n  xy\n   \x1b[1;32m^\x1b[0m\n  a note"
	if got := colour(true).paintMessage(message); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "")
	reader, pipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	defer pipe.Close()
	if colourOf(pipe).paintMessage(message) != message {
		t.Error("a pipe gets colour")
	}
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip("no terminal: ", err)
	}
	defer terminal.Close()
	if !colourOf(terminal) {
		t.Error("a terminal gets no colour")
	}
	if t.Setenv("NO_COLOR", "1"); colourOf(terminal) {
		t.Error("NO_COLOR is ignored")
	}
}
