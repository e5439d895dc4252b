package main

import (
	"fmt"
	"os"

	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/targets/amd64"
)

// This is the opening example of docs/go.md.
func Example() {
	b := ir.NewBuilder()
	f := b.Func("main", ir.Exported, ir.Signature{Result: ir.Byte})
	f.Return(f.Int(ir.Byte, 0))
	module, err := b.Finish()
	if err == nil {
		err = amd64.Target.Compile(os.Stdout, module, codegen.Options{})
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// .text
	//
	// 	.globl main
	// main:
	// 	xorl	%eax, %eax
	// 	ret
	// 	.section .note.GNU-stack, "", @progbits
}
