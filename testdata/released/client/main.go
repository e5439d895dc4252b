// Client is a user's compiler, with a back end that was generated from small.afx.
// It prints the assembly for an IR file.
package main

import (
	"log"
	"math/bits"
	"os"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/testdata/released/client/small"
)

func main() {
	file, err := source.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	module, err := ir.Parse(file)
	if err != nil {
		log.Fatal(err)
	}
	calls := 0
	bitNumber := func(g *codegen.Gen, args []codegen.Operand) codegen.Operand {
		calls++
		return g.Constant(int64(bits.TrailingZeros64(uint64(g.Value(args[0])))))
	}
	options := codegen.Options{Externs: map[string]codegen.Extern{"bit_number": bitNumber}}
	if err := small.Target.Compile(os.Stdout, module, options); err != nil {
		log.Fatal(err)
	}
	if calls == 0 {
		log.Fatal("the extern was never called")
	}
}
