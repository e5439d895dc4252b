package lrtest

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/affix/affix/md/lr"
)

// MachineGrammar makes an ambiguous prefix grammar shaped like a machine description, with
// the given number of rules: typed operators, addressing modes, coercions, guarded
// constants, and special cases with conditions inside and at the end. There is one operator
// for every five rules up to 1,000 rules; after that, only the special cases multiply.
func MachineGrammar(rules int) *lr.Grammar {
	m := machine{r: rand.New(rand.NewPCG(1, 1)), operators: max(2, min(rules, 1000)/5/len(machineTypes))}
	m.general()
	general := m.lines
	m.lines = nil
	for len(general)+len(m.lines) < rules {
		m.special()
	}
	g := Grammar("start program\n" + strings.Join(append(m.lines, general...), "\n"))
	for i, atom := range g.Atoms {
		if strings.HasPrefix(atom.Name, "is") {
			g.Atoms[i].Group = 1
		}
	}
	return g
}

var machineTypes = []string{"b", "w", "l", "q"}

type machine struct {
	r         *rand.Rand
	operators int
	lines     []string
	count     int
}

// add adds a rule, in which T stands for a type.
func (m *machine) add(t, rule string) {
	m.count++
	m.lines = append(m.lines, fmt.Sprintf("rule r%d: %s", m.count, strings.ReplaceAll(rule, "T", t)))
}

func (m *machine) general() {
	m.add("", "program -> program stm")
	m.add("", "program -> stm")
	for i, t := range machineTypes {
		for _, rule := range []string{
			"stm -> store.T addr any_T", "stm -> branch.T any_T any_T label", "any_T -> const.T", "any_T -> load.T addr",
			"any_T -> reg_T", "reg_T -> temp.T", "reg_T -> any_T", "reg_T -> convert.T any_" + machineTypes[(i+1)%4],
		} {
			m.add(t, rule)
		}
		for op := range m.operators {
			m.add(t, fmt.Sprintf("reg_T -> op%d.T any_T any_T", op))
		}
	}
	for _, mode := range []string{"name", "op0.T reg_T const.T", "op0.T reg_T op1.T reg_T const.T ?is4", "reg_T"} {
		m.add("l", "addr -> "+mode)
	}
}

func (m *machine) special() {
	op := func() string { return fmt.Sprintf("op%d.T", m.r.IntN(m.operators)) }
	constant := fmt.Sprintf("const.T ?is%d", m.r.IntN(4))
	m.add(pick(m.r, machineTypes), pick(m.r, []string{
		"reg_T -> " + op() + " any_T " + constant,
		"reg_T -> " + op() + " " + constant + " any_T",
		"reg_T -> " + op() + " reg_T ?temporary any_T",
		"reg_T -> " + op() + " any_T reg_T ?temporary",
		"reg_T -> " + op() + " " + op() + " any_T any_T any_T",
		"reg_T -> " + op() + " any_T " + op() + " any_T " + constant,
		"stm -> store.T addr " + op() + " any_T any_T",
		"stm -> store.T addr " + op() + " any_T ?same any_T",
		"stm -> store.T addr " + op() + " any_T ?same " + constant,
		"stm -> branch.T " + op() + " any_T any_T " + constant + " label ?near",
	}))
}
