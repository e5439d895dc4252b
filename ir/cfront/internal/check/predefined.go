package check

import (
	"fmt"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
)

const builtins = `
#define __affix__ 1
#define __STDC__ 1
#define __STDC_VERSION__ 199901L
#define __STDC_HOSTED__ 0
#define __CHAR_BIT__ 8
typedef void *__builtin_va_list[__VA_LIST_POINTERS__];
struct __affix_va_list { __builtin_va_list list; };
#define __builtin_va_start(list, ...) ` + vaStart + `(list)
#define __builtin_va_arg(list, type) ` + vaArg + `((list), sizeof(type))
#define __builtin_va_end(list) ((void)(list))
#define __builtin_va_copy(to, from) ((void)(*(struct __affix_va_list *)(to) = *(struct __affix_va_list *)(from)))
#define __builtin_offsetof(type, member) ((__SIZE_TYPE__)&((type *)0)->member)
#define __builtin_expect(value, likely) ((long)(value))
`

// Predefined returns the C text that tells a program, and above all the headers, about a target.
func Predefined(types *tree.Types) string {
	var text strings.Builder
	define := func(name string, value any) { fmt.Fprintf(&text, "#define __%s__ %v\n", name, value) }
	for kind := tree.Short; kind <= tree.Double; kind++ {
		if t := types.Basic(kind, false); kind <= tree.Long || types.Layout.Has(t.IR) {
			define("SIZEOF_"+strings.ReplaceAll(strings.ToUpper(t.String()), " ", "_"), t.Size())
		}
	}
	for i, prefix := range []string{"FLT", "DBL"} {
		if format := types.Layout.Formats[ir.Float+ir.Type(i)]; format.Align != 0 {
			define(prefix+"_EXPONENT_BITS", format.ExponentBits)
			define(prefix+"_BIAS", format.Bias)
		}
	}
	if types.Layout.Formats[ir.Float].Finite || types.Layout.Formats[ir.Double].Finite {
		define("FLT_FINITE", 1)
	}
	define("SIZEOF_POINTER", types.Offset.Size())
	define("SIZE_TYPE", types.Size)
	define("PTRDIFF_TYPE", types.Difference)
	define("WCHAR_TYPE", types.Wide)
	define("VA_LIST_POINTERS", ir.VaListPointers)
	return text.String() + builtins
}
