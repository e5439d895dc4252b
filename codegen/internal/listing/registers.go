package listing

import (
	"strconv"
	"strings"

	"github.com/affix/affix/codegen/internal/operand"
)

// registerList prints the registers of a list in the order declared. A range covers only names
// that count up, so d6, d7, a0, a1 is d6-d7/a0-a1, which every assembler reads in the same way.
func (p *Printer) registerList(list operand.Operand) {
	var names []string
	for _, r := range p.machine.Registers {
		if r.Low == 0 && r.Units&list.Listed() != 0 {
			names = append(names, r.Spelling[list.Type()])
		}
	}
	syntax := &p.machine.Syntax
	for i := 0; i < len(names); i++ {
		if i > 0 {
			p.Text(syntax.ListSeparator)
		}
		first := i
		for syntax.ListRange != "" && i+1 < len(names) && names[i+1] == successor(names[i]) {
			i++
		}
		if i > first {
			p.Text(names[first] + syntax.ListRange)
		}
		p.Text(names[i])
	}
}

// successor returns r10 for r9, and "" for a name that does not end in a number.
func successor(name string) string {
	stem := strings.TrimRight(name, "0123456789")
	n, err := strconv.Atoi(name[len(stem):])
	if err != nil {
		return ""
	}
	return stem + strconv.Itoa(n+1)
}
