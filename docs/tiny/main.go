// Tiny compiles a very small language to assembly, to show a front end that uses a generated back end.
//
//	program    = { statement }
//	statement  = NAME "=" sum | "print" sum | "while" sum "<" sum "{" program "}"
//	sum        = product { ("+" | "-") product }
//	product    = primary { ("*" | "/" | "%") primary }
//	primary    = NUMBER | NAME | "(" sum ")"
//
// Values have 32 bits, and print takes them as unsigned. Comments are as in Go.
package main

import (
	"fmt"
	"io"
	"os"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets/amd64"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: tiny FILE")
		os.Exit(2)
	}
	file, err := source.ReadFile(os.Args[1])
	if err == nil {
		err = compile(os.Stdout, file, amd64.Target)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compile(w io.Writer, file *source.File, target *codegen.Target) error {
	module, err := translate(file)
	if err != nil {
		return err
	}
	return target.Compile(w, module, codegen.Options{})
}
