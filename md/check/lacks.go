package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// offerLacks returns the declaration that would have an operator supplied at the types for which no rule has it, or "".
// All that is offered for a description can be declared together.
func (g *grammar) offerLacks(op ir.Op) string {
	if !machine.CanLack(op) {
		return ""
	}
	mentioned, reduced := terminalsByClass(g.Description), *g.Machine
	reduced.Lacks = slices.Clone(reduced.Lacks)
	var offered []string
	isWhole := true
	for _, class := range classesOf(g.Machine) {
		isSupplied := false
		if _, ok := mentioned[class]; !ok && machine.CanLack(class.Op) {
			reduced.Lacks = append(reduced.Lacks, machine.Lack{Terminal: class})
			if isSupplied = reduced.Unsupplied() == ""; !isSupplied {
				reduced.Lacks = reduced.Lacks[:len(reduced.Lacks)-1]
			}
		}
		if class.Op == op && isSupplied {
			offered = append(offered, class.String())
		} else if class.Op == op {
			isWhole = false
		}
	}
	switch {
	case offered == nil:
		return ""
	case isWhole:
		return "lacks " + machine.Terminal{Op: op}.String()
	}
	return "lacks " + strings.Join(offered, ", ")
}

// wideStatement writes the statement on a lacked type that becomes one on its halves. The loop keeps it from being simplified away.
func (p *programWriter) wideStatement(class machine.Terminal) string {
	wide := class.Type + 1
	name := p.declare(local, wide.String(), false)
	if p.at += 2; class.Op >= ir.ShlPair {
		return fmt.Sprintf("again%d: := %s %s %[2]s 1; != %[2]s 0 again%[1]d", p.at, name, class.Op-ir.ShlPair+ir.Shl)
	}
	low, high := p.operand(false), p.operand(false)
	return fmt.Sprintf("again%d: := %s %s %[2]s | << zext.%[4]s %s %d zext.%[4]s %[7]s; != %[2]s 0 again%[1]d",
		p.at, name, class.Op-ir.AddPair+ir.Add, wide, high, 8*class.Type.Size(), low)
}
