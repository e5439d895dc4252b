package check

import (
	"fmt"
	"math"
	"strings"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/cfront/internal/tree"
	"github.com/affix/affix/ir/internal/fold"
)

// Builtins are the GNU built-in functions that there are.
var Builtins = []string{expect, "__builtin_offsetof", "__builtin_va_start", "__builtin_va_arg", "__builtin_va_end", "__builtin_va_copy"}

const everywhere = `
#define __affix__ 1
#define __STDC__ 1
#define __STDC_VERSION__ 199901L
#define __STDC_HOSTED__ 0
#define __STDC_NO_ATOMICS__ 1
#define __STDC_NO_COMPLEX__ 1
#define __STDC_NO_THREADS__ 1
#define __STDC_NO_VLA__ 1
#define __CHAR_BIT__ 8
#define __FLT_RADIX__ 2
#define __FLT_EVAL_METHOD__ 0
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __ORDER_PDP_ENDIAN__ 3412
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
typedef void *__builtin_va_list[__VA_LIST_POINTERS__];
struct __affix_va_list { __builtin_va_list list; };
#define __builtin_va_start(list, ...) ` + vaStart + `(list)
#define __builtin_va_arg(list, type) ` + vaArg + `((list), sizeof(type))
#define __builtin_va_end(list) ((void)(list))
#define __builtin_va_copy(to, from) ((void)(*(struct __affix_va_list *)(to) = *(struct __affix_va_list *)(from)))
#define __builtin_offsetof(type, member) ((__SIZE_TYPE__)&((type *)0)->member)
`

// Predefined returns the C text that tells a program, and above all the headers, about a target. The names are GCC's.
func Predefined(types *tree.Types) string {
	m := &macros{Types: types}
	m.memory()
	m.integers()
	m.floats()
	m.define("VA_LIST_POINTERS", ir.VaListPointers)
	if types.Char.Unsigned {
		m.define("CHAR_UNSIGNED", 1)
	}
	return m.text.String() + everywhere
}

type macros struct {
	*tree.Types
	text strings.Builder
}

func (m *macros) define(name string, value any) {
	fmt.Fprintf(&m.text, "#define __%s__ %v\n", name, value)
}

func (m *macros) memory() {
	orders := [...]string{ir.LittleEndian: "LITTLE", ir.BigEndian: "BIG", ir.MiddleEndian: "PDP"}
	order, align := ir.LittleEndian, 1
	for t := ir.Double; t >= ir.Byte; t-- {
		if align = max(align, m.Layout.Align(t)); t.IsInteger() && t != ir.Byte && m.Layout.Has(t) {
			order = max(order, m.Layout.Formats[t].Order)
		}
	}
	m.define("BYTE_ORDER", "__ORDER_"+orders[order]+"_ENDIAN__")
	if order != ir.MiddleEndian {
		m.define(orders[order]+"_ENDIAN", 1)
	}
	if m.Layout.Has(ir.Double) {
		order = m.Layout.Formats[ir.Double].Order
	}
	m.define("FLOAT_WORD_ORDER", "__ORDER_"+orders[min(order, ir.BigEndian)]+"_ENDIAN__")
	m.define("BIGGEST_ALIGNMENT", align)
	m.define("SIZEOF_POINTER", m.Offset.Size())
	if model := map[ir.Type]string{ir.Long: "ILP32", ir.Quad: "LP64"}[m.Layout.Pointer]; model != "" && m.Layout.Int == ir.Long {
		fmt.Fprintf(&m.text, "#define __%s__ 1\n#define _%[1]s 1\n", model)
	}
}

func (m *macros) integers() {
	widest, ofWidth := tree.Long, map[int64]bool{}
	for kind := tree.Char; kind <= tree.LongLong; kind++ {
		t := m.Basic(kind, false)
		if kind == tree.LongLong && !m.Layout.Has(t.IR) {
			break
		}
		m.limits([]string{"SCHAR", "SHRT", "INT", "LONG", "LONG_LONG"}[kind-tree.Char], t)
		if kind > tree.Char {
			m.define("SIZEOF_"+strings.ReplaceAll(strings.ToUpper(t.String()), " ", "_"), t.Size())
		}
		if bits := t.Bits(); !ofWidth[bits] {
			ofWidth[bits], widest = true, kind
			for _, family := range []string{"INT", "INT_LEAST", "INT_FAST"} {
				m.pair(fmt.Sprint(family, bits), kind)
			}
			m.constants(fmt.Sprint("INT", bits), kind)
		}
	}
	m.pair("INTMAX", widest)
	m.constants("INTMAX", widest)
	m.pair("INTPTR", m.Difference.Kind)
	for _, named := range []struct {
		name string
		t    *tree.Type
	}{{"SIZE", m.Size}, {"PTRDIFF", m.Difference}, {"WCHAR", m.Wide}, {"WINT", m.Basic(m.Wide.Kind, true)}} {
		m.typedef(named.name, named.t)
		m.define("SIZEOF_"+named.name+"_T", named.t.Size())
	}
	m.typedef("SIG_ATOMIC", m.Int)
	m.define("SIG_ATOMIC_MIN", "(-__SIG_ATOMIC_MAX__ - 1)")
	m.define("WCHAR_MIN", "(-__WCHAR_MAX__ - 1)")
	m.define("WINT_MIN", "0U")
	m.define("CHAR16_TYPE", "__UINT_LEAST16_TYPE__")
	m.define("CHAR32_TYPE", "__UINT_LEAST32_TYPE__")
	if m.Wide.Bits() >= 32 {
		m.define("STDC_ISO_10646", "201706L")
	}
}

func (m *macros) pair(name string, kind tree.Kind) {
	m.typedef(name, m.Basic(kind, false))
	m.typedef("U"+name, m.Basic(kind, true))
}

func (m *macros) typedef(name string, t *tree.Type) {
	if t.Kind == tree.Char && !t.Unsigned {
		m.define(name+"_TYPE", "signed char")
	} else {
		m.define(name+"_TYPE", t)
	}
	m.limits(name, t)
}

func (m *macros) limits(name string, t *tree.Type) {
	most := uint64(math.MaxUint64) >> (64 - t.Bits())
	if !t.Unsigned {
		most >>= 1
	}
	m.define(name+"_MAX", fmt.Sprint(most, m.suffix(t)))
	if name[0] != 'U' {
		m.define(name+"_WIDTH", t.Bits())
	}
}

// constants defines the macros that give a number the type of a kind, signed and unsigned.
func (m *macros) constants(name string, kind tree.Kind) {
	for i, prefix := range []string{"", "U"} {
		pasted := strings.TrimSuffix("n##"+m.suffix(m.Basic(kind, i > 0)), "##")
		fmt.Fprintf(&m.text, "#define __%s%s_C(n) %s\n", prefix, name, pasted)
	}
}

// suffix returns that of a constant whose type is t, promoted.
func (m *macros) suffix(t *tree.Type) string {
	t = m.Promoted(t)
	longs := strings.Repeat("L", int(t.Kind-tree.Int))
	if t.Unsigned {
		return "U" + longs
	}
	return longs
}

func (m *macros) floats() {
	formats, ieee := m.Layout.Formats, ir.DefaultLayout().Formats
	if m.Layout.Has(ir.Float) {
		m.characteristics("FLT", "FLOAT", "F", ir.Float)
	}
	if m.Layout.Has(ir.Double) {
		m.characteristics("DBL", "DOUBLE", "", ir.Double)
		m.characteristics("LDBL", "LONG_DOUBLE", "L", ir.Double)
		m.define("DECIMAL_DIG", "__DBL_DECIMAL_DIG__")
	}
	if formats[ir.Float].Finite || formats[ir.Double].Finite {
		m.define("FLT_FINITE", 1)
		m.define("FINITE_MATH_ONLY", 1)
	} else {
		m.define("FINITE_MATH_ONLY", 0)
	}
	isIEEE := func(t ir.Type) bool {
		ieee[t].Align, ieee[t].Order = formats[t].Align, formats[t].Order
		return formats[t] == ieee[t]
	}
	if isIEEE(ir.Float) && isIEEE(ir.Double) {
		m.define("STDC_IEC_559", 1)
	}
}

// characteristics follow the model of C99 5.2.4.2.2, in which a significand lies below 1.
func (m *macros) characteristics(prefix, name, suffix string, t ir.Type) {
	const log2 = math.Ln2 / math.Ln10
	f := fold.Format(&m.Layout, t)
	digits, least, most := f.Bits-f.ExponentBits, 2-f.Bias, 1<<f.ExponentBits-f.Bias
	special, tiniest := 0, least-1
	if !f.Finite {
		most, special, tiniest = most-1, 1, least-digits
	}
	m.define("SIZEOF_"+name, t.Size())
	for _, count := range []struct {
		name  string
		value int
	}{
		{"EXPONENT_BITS", f.ExponentBits}, {"BIAS", f.Bias}, {"MANT_DIG", digits}, {"MIN_EXP", least}, {"MAX_EXP", most},
		{"DIG", int(float64(digits-1) * log2)}, {"DECIMAL_DIG", int(float64(digits)*log2) + 2},
		{"MIN_10_EXP", int(float64(least-1) * log2)}, {"MAX_10_EXP", int(float64(most) * log2)},
		{"HAS_DENORM", special}, {"HAS_INFINITY", special}, {"HAS_QUIET_NAN", special},
	} {
		if count.value < 0 {
			m.define(prefix+"_"+count.name, fmt.Sprintf("(%d)", count.value))
		} else {
			m.define(prefix+"_"+count.name, count.value)
		}
	}
	m.define(prefix+"_MAX", fmt.Sprintf("%#xp%d%s", uint64(1)<<digits-1, most-digits, suffix))
	m.define(prefix+"_MIN", fmt.Sprintf("0x1p%d%s", least-1, suffix))
	m.define(prefix+"_DENORM_MIN", fmt.Sprintf("0x1p%d%s", tiniest, suffix))
	m.define(prefix+"_EPSILON", fmt.Sprintf("0x1p%d%s", 1-digits, suffix))
}
