package run

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/affix/affix/md"
)

type symbol struct {
	name    string
	address uint64
}

// inspect runs the description's command called key on a file.
func (w *workspace) inspect(ctx context.Context, key string, c md.Command, file string) (string, error) {
	if c == nil {
		return "", fmt.Errorf("the description's tools block has no %s line", key)
	}
	return w.tool(ctx, c, places{md.PlaceFile: {file}})
}

func (w *workspace) listSymbols(ctx context.Context, file string) (string, error) {
	if w.tools.Symbols == nil && w.tools.ListsSymbols() {
		listing, err := w.read(labelsFile)
		if err != nil {
			return "", fmt.Errorf("the tools did not write %s: %w", md.PlaceLabels, err)
		}
		return string(listing), nil
	}
	listing, err := w.inspect(ctx, "symbols", w.tools.Symbols, file)
	if failure, ok := errors.AsType[*ToolError](err); ok && strings.HasSuffix(failure.Output, ": no symbols\n") {
		return "", nil
	}
	return listing, err
}

// symbols returns the labels in an object or a linked program.
func (w *workspace) symbols(ctx context.Context, file string) ([]symbol, error) {
	listing, err := w.listSymbols(ctx, file)
	var symbols []symbol
	if w.tools.SymbolLine != "" {
		line := w.tools.SymbolLine.Regexp()
		for _, found := range line.FindAllStringSubmatch(listing, -1) {
			if address, err := strconv.ParseUint(found[line.SubexpIndex("address")], 16, 64); err == nil {
				symbols = append(symbols, symbol{found[line.SubexpIndex("name")], address})
			}
		}
		return symbols, err
	}
	for line := range strings.Lines(listing) {
		// Address, kind, name. Absolute and common symbols are no places, and a
		// linker may add the names of its input files.
		fields := strings.Fields(line)
		if len(fields) != 3 || strings.ContainsAny(fields[1], "aAcC") || file == programFile && strings.HasSuffix(fields[2], ".o") {
			continue
		}
		if address, err := strconv.ParseUint(fields[0], 16, 64); err == nil {
			symbols = append(symbols, symbol{fields[2], address})
		}
	}
	return symbols, err
}

// enclosing returns the last symbol at or before address, or the zero symbol.
func enclosing(symbols []symbol, address uint64) (best symbol) {
	for _, s := range symbols {
		if s.address <= address && (best.name == "" || s.address > best.address) {
			best = s
		}
	}
	return best
}

// describe spells a program counter as an offset from a label. The counter may
// have passed its instruction, so a label just at it is not the one to use.
func describe(symbols []symbol, pc uint64) string {
	if s := enclosing(symbols, pc-1); s.name != "" && pc != 0 {
		return fmt.Sprintf("%s+%d", s.name, pc-s.address)
	}
	return fmt.Sprintf("%#x", pc)
}

// textSize returns the bytes of text in the program's own object.
func (w *workspace) textSize(ctx context.Context) (int64, error) {
	listing, err := w.inspect(ctx, "size", w.tools.Size, objectFile)
	if err != nil {
		return 0, err
	}
	if w.tools.SizeLine != "" {
		return figure(w.tools.Size, listing, w.tools.SizeLine)
	}
	size, ok := numberIn(listing, ".text {bytes}")
	if !ok {
		return 0, &ToolError{w.tools.Size, listing, errors.New("it gave no size for .text")}
	}
	return size, nil
}

// figure reads a number from what the command c printed.
func figure(c md.Command, output string, line md.Pattern) (int64, error) {
	n, ok := numberIn(output, line)
	if !ok {
		return 0, &ToolError{c, output, fmt.Errorf("it printed no line like %q", line)}
	}
	return n, nil
}

// numberIn reads the first line that fits a pattern with one placeholder.
func numberIn(text string, line md.Pattern) (int64, bool) {
	found := line.Regexp().FindStringSubmatch(text)
	if found == nil {
		return 0, false
	}
	n, err := strconv.ParseInt(found[1], 10, 64)
	return n, err == nil
}

// imageSize returns the bytes of the flat image if the link makes one, and otherwise of the linked program.
func (w *workspace) imageSize() int64 {
	for _, name := range []string{imageFile, programFile} {
		if info, err := os.Stat(filepath.Join(w.dir, name)); err == nil {
			return info.Size()
		}
	}
	return 0
}
