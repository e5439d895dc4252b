package ir_test

import (
	"fmt"
	"log"
	"os"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/interp"
	"github.com/affix/affix/ir/source"
)

func ExampleParse() {
	text := "var a: byte; var w: word\n:= a + a w\n"
	m, err := ir.Parse(&source.File{Name: "add.ir", Text: []byte(text)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(m)
	// Output:
	// var a: byte
	// var w: word
	//
	// func main(): byte {
	// 	:= a trunc.byte + sext.word a w
	// 	return 0
	// }
}

func ExampleBuilder() {
	b := ir.NewBuilder()
	putchar := b.DeclareFunc("putchar", ir.Signature{Params: []ir.Type{ir.Byte}})

	f := b.Func("main", ir.Exported, ir.Signature{Result: ir.Byte})
	letter, loop := f.Var("letter", ir.Byte), f.NewLabel("loop")
	f.Assign(letter, f.Int(ir.Byte, 'a'))
	f.Label(loop)
	f.Do(f.Call(putchar, letter))
	f.Assign(letter, f.Binary(ir.Add, letter, f.Int(ir.Byte, 1)))
	f.Branch(ir.Le, letter, f.Int(ir.Byte, 'z'), loop)
	f.Return(f.Int(ir.Byte, 0))

	m, err := b.Finish()
	if err != nil {
		log.Fatal(err)
	}
	if _, err := interp.Run(m, interp.Options{Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output: abcdefghijklmnopqrstuvwxyz
}
