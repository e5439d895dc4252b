package targets_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/cfront"
	"github.com/affix/affix/ir/simplify"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets/run"
)

const qualityPrograms = "../testdata/c/programs/"

// TestCodeAgainstGCC compares with the right -Os rows of gcc.tsv. `make quality` shows the table it prints.
func TestCodeAgainstGCC(t *testing.T) {
	// The figures are deterministic. A gain must be recorded too, or it could be lost again unseen.
	const tolerance = 0.02
	recorded := map[string]struct{ bytes, instructions float64 }{"pdp11": {0.87, 0.81}, "vax": {0.92, 0.76}}
	figures, err := os.ReadFile(qualityPrograms + "gcc.tsv")
	if err != nil {
		t.Fatal(err)
	}
	fmt.Println("| target | program | bytes | GCC | ratio | instructions | GCC | ratio |\n|---|---|--:|--:|--:|--:|--:|--:|")
	for _, name := range []string{"pdp11", "vax"} {
		m := newMachine(t, open(t, name))
		byteRatios, instructionRatios, count := 1.0, 1.0, 0.0
		for row := range strings.Lines(string(figures)) {
			fields := strings.Fields(row)
			if fields[1] != name || fields[2] != "-Os" || fields[5] != "right" {
				continue
			}
			ours := m.measure(t, fields[0])
			gccBytes, _ := strconv.ParseFloat(fields[3], 64)
			gccInstructions, _ := strconv.ParseFloat(fields[4], 64)
			byteRatio, instructionRatio := float64(ours.Bytes)/gccBytes, float64(ours.Instructions)/gccInstructions
			fmt.Printf("| %s | %s | %d | %s | %.2f | %d | %s | %.2f |\n",
				name, fields[0], ours.Bytes, fields[3], byteRatio, ours.Instructions, fields[4], instructionRatio)
			byteRatios, instructionRatios, count = byteRatios*byteRatio, instructionRatios*instructionRatio, count+1
		}
		byteMean, instructionMean := math.Pow(byteRatios, 1/count), math.Pow(instructionRatios, 1/count)
		fmt.Printf("| %s | **geometric mean** | | | **%.2f** | | | **%.2f** |\n", name, byteMean, instructionMean)
		want := recorded[name]
		if count < 9 || !(math.Abs(byteMean/want.bytes-1) <= tolerance && math.Abs(instructionMean/want.instructions-1) <= tolerance) {
			t.Errorf("%s, over %v programs: %.3f times GCC's bytes and %.3f times its instructions, where %v and %v are recorded; "+
				"record a gain here, in README.md and in docs/figures.md", name, count, byteMean, instructionMean, want.bytes, want.instructions)
		}
	}
}

// TestCodeAgainstGCCOnTheM68k compares with small.tsv. QEMU counts no instructions.
func TestCodeAgainstGCCOnTheM68k(t *testing.T) {
	const recorded, tolerance = 0.94, 0.02
	figures, err := os.ReadFile(qualityPrograms + "small.tsv")
	if err != nil {
		t.Fatal(err)
	}
	m, ratios, count := newMachine(t, open(t, "m68k")), 1.0, 0.0
	fmt.Println("\n| target | program | bytes | GCC | ratio |\n|---|---|--:|--:|--:|")
	for row := range strings.Lines(string(figures)) {
		if fields := strings.Split(row, "\t"); fields[1] == "m68k" {
			ours := m.measure(t, fields[0]).Bytes
			gcc, _ := strconv.ParseFloat(fields[3], 64)
			fmt.Printf("| m68k | %s | %d | %s | %.2f |\n", fields[0], ours, fields[3], float64(ours)/gcc)
			ratios, count = ratios*float64(ours)/gcc, count+1
		}
	}
	mean := math.Pow(ratios, 1/count)
	fmt.Printf("| m68k | **geometric mean** | | | **%.2f** |\n", mean)
	if count < 10 || !(math.Abs(mean/recorded-1) <= tolerance) {
		t.Errorf("over %v programs: %.3f times GCC's bytes, where %v is recorded; record a gain here, in README.md and in docs/figures.md", count, mean, recorded)
	}
}

// TestCodeAgainstCC65 compares whole images, and the cycles of whole runs, with small.tsv.
func TestCodeAgainstCC65(t *testing.T) {
	const recordedImage, recordedCycles, tolerance = 0.58, 0.32, 0.02
	figures, err := os.ReadFile(qualityPrograms + "small.tsv")
	if err != nil {
		t.Fatal(err)
	}
	m, images, cycles, count := newMachine(t, open(t, "mos6502")), 1.0, 1.0, 0.0
	fmt.Println("\n| target | program | image | cc65 | ratio | cycles | cc65 | ratio |\n|---|---|--:|--:|--:|--:|--:|--:|")
	for row := range strings.Lines(string(figures)) {
		if fields := strings.Split(strings.TrimSpace(row), "\t"); fields[1] == "mos6502" {
			ours := m.measure(t, fields[0])
			theirImage, _ := strconv.ParseFloat(fields[3], 64)
			theirCycles, _ := strconv.ParseFloat(fields[4], 64)
			image, time := float64(ours.Image)/theirImage, float64(ours.Cycles)/theirCycles
			fmt.Printf("| mos6502 | %s | %d | %s | %.2f | %d | %s | %.2f |\n", fields[0], ours.Image, fields[3], image, ours.Cycles, fields[4], time)
			images, cycles, count = images*image, cycles*time, count+1
		}
	}
	imageMean, cycleMean := math.Pow(images, 1/count), math.Pow(cycles, 1/count)
	fmt.Printf("| mos6502 | **geometric mean** | | | **%.2f** | | | **%.2f** |\n", imageMean, cycleMean)
	if count < 10 || !(math.Abs(imageMean/recordedImage-1) <= tolerance && math.Abs(cycleMean/recordedCycles-1) <= tolerance) {
		t.Errorf("over %v programs: %.3f times cc65's image and %.3f times its cycles, where %v and %v are recorded; "+
			"record a gain here, in README.md and in docs/figures.md", count, imageMean, cycleMean, recordedImage, recordedCycles)
	}
}

func (m machine) measure(t *testing.T, program string) run.Result {
	file, err := source.ReadFile(qualityPrograms + program + ".c")
	if err != nil {
		t.Fatal(err)
	}
	layout := m.Backend.Machine.Layout
	module, err := cfront.Compile([]*source.File{file}, cfront.Options{Layout: layout})
	if err != nil {
		t.Fatal(err)
	}
	simplify.Module(module, layout)
	var assembly, output bytes.Buffer
	if err := m.Backend.Compile(&assembly, module, codegen.Options{}); err != nil {
		t.Fatal(err)
	}
	result, err := m.tools.Run(t.Context(), assembly.Bytes(), run.Options{Stdout: &output, Measure: true, CountCycles: true})
	if want, _ := os.ReadFile(qualityPrograms + program + ".out"); err != nil || output.String() != string(want) || result.Bytes == 0 {
		t.Fatalf("%s: %v; %d bytes; printed %q", program, err, result.Bytes, &output)
	}
	return result
}
