package yacc

import (
	"bytes"
	"fmt"

	"github.com/affix/affix/md/lr"
)

// An answer is what a predicate said after so many shifts and reductions.
type answer struct {
	Shifts, Reductions int
	Atom               lr.AtomID
	Holds              bool
}

// input returns what the exported program must read to parse tokens and replay answers.
func (e *Export) input(tokens []lr.Symbol, answers []answer) []byte {
	var b bytes.Buffer
	for _, t := range tokens {
		fmt.Fprintln(&b, e.names.terminals[t])
	}
	fmt.Fprintln(&b, separator)
	for _, a := range answers {
		word := "no"
		if a.Holds {
			word = "yes"
		}
		fmt.Fprintln(&b, a.Shifts, a.Reductions, word, e.names.atoms[a.Atom])
	}
	return b.Bytes()
}
