package listing

import (
	"fmt"
	"strings"
	"testing"

	"github.com/affix/affix/codegen/internal/fault"
	"github.com/affix/affix/codegen/internal/operand"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// An assembly is a listing for a machine whose instructions have a site each. They take two bytes, and jmp four.
type assembly struct {
	Listing
	Routines
}

func newAssembly() *assembly {
	label := []machine.Role{{}}
	m := &machine.Machine{Instructions: []machine.Instruction{
		{Name: "nop"}, {Name: "ret", Jumps: true}, {Name: "jmp", Operands: label, Jumps: true},
		{Name: "beq", Operands: label, Limited: true, Back: -4, Forward: 6},
		{Name: "bne", Operands: label, Limited: true, Back: -4, Forward: 6},
	}}
	for id := range m.Instructions {
		m.Sites = append(m.Sites, machine.Site{Instruction: machine.InstructionID(id)})
	}
	a := &assembly{}
	a.Listing = New(m, a)
	a.Clear(5)
	return a
}

// emit takes words such as nop, beq1 and 1:, where 1 is a label.
func (a *assembly) emit(code string) {
	for word := range strings.FieldsSeq(code) {
		if word[1] == ':' {
			a.Place(ir.LabelID(word[0] - '0'))
		}
		for site, instruction := range a.machine.Instructions {
			if label, ok := strings.CutPrefix(word, instruction.Name); ok {
				if operands := a.Append(machine.SiteID(site), len(label), 0); label != "" {
					operands[0] = operand.Label(ir.LabelID(label[0] - '0'))
				}
			}
		}
	}
}

func (a *assembly) String() string {
	var words []string
	for _, r := range a.Records {
		if r.Site == NoSite {
			words = append(words, fmt.Sprint(r.first, ":"))
			continue
		}
		id, operands := a.Instruction(r)
		if words = append(words, a.machine.Instructions[id].Name); len(operands) > 0 {
			words[len(words)-1] += fmt.Sprint(operands[0].Name().Label())
		}
	}
	return strings.Join(words, " ")
}

func (a *assembly) Size(id machine.InstructionID, _ []operand.Operand, _ int32) int32 {
	if a.machine.Instructions[id].Name == "jmp" {
		return 4
	}
	return 2
}

func (a *assembly) CanLengthen(id machine.InstructionID) bool {
	return a.machine.Instructions[id].Name == "beq"
}

func (a *assembly) Lengthen(_ machine.InstructionID, operands []operand.Operand, _ int32) {
	a.emit(fmt.Sprintf("bne%d jmp%d %[1]d:", a.NewLabel(), operands[0].Name().Label()))
}

func TestEnclose(t *testing.T) {
	for _, c := range []struct{ body, epilogue, want string }{
		{"nop", "ret", "nop nop ret"},
		{"1: jmp1", "ret", "nop 1: jmp1"},
		{"jmp0 1: jmp1", "nop ret", "nop nop ret 1: jmp1"},
		{"jmp0 1: jmp1", "nop nop ret", "nop jmp0 1: jmp1 0: nop nop ret"},
		{"jmp0 1:", "2: ret", "nop jmp0 1: 0: 2: ret"},
		{"beq0 nop", "ret", "nop beq0 nop 0: ret"},
	} {
		a := newAssembly()
		a.emit(c.body)
		if a.Enclose(func() { a.emit("nop") }, func() { a.emit(c.epilogue) }, 0); a.String() != c.want {
			t.Errorf("%s with %s: got %s, want %s", c.body, c.epilogue, a, c.want)
		}
	}
}

func TestRelax(t *testing.T) {
	for code, want := range map[string]string{
		"beq1 nop nop 1:":          "beq1 nop nop 1:",
		"beq1 nop nop nop 1:":      "bne5 jmp1 5: nop nop nop 1:",
		"1: nop nop beq1":          "1: nop nop beq1",
		"1: nop nop nop beq1":      "1: nop nop nop bne5 jmp1 5:",
		"beq1 beq2 nop 1: jmp1 2:": "bne6 jmp1 6: bne5 jmp2 5: nop 1: jmp1 2:",
		"beq1":                     "bne5 jmp1 5:", // to a part that is yet to come
		"bne1 nop nop nop 1:":      "the function is too large: instruction bne cannot reach its label",
	} {
		a := newAssembly()
		a.emit(code)
		err := fault.Catch(a.Relax)
		if got := a.String(); err == nil && got != want || err != nil && err.Message != want {
			t.Errorf("%s: got %s (%v), want %s", code, got, err, want)
		}
	}
}

func TestRelaxRemembersEarlierParts(t *testing.T) {
	a := newAssembly()
	a.emit("1: nop 2: nop nop")
	a.Relax()
	a.Clear(a.Labels)
	a.emit("beq2 beq1")
	if a.Relax(); a.String() != "beq2 bne5 jmp1 5:" {
		t.Errorf("got %s", a)
	}
}
