package parse

import (
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/affix/affix/ir/source"
)

// harmlessAttributes are those that only guide warnings, optimisation or tools. They are ignored.
var harmlessAttributes = strings.Fields(`access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold const
	deprecated designated_init error externally_visible fallthrough flatten format format_arg hot leaf malloc may_alias
	maybe_unused no_icf no_instrument_function no_profile_instrument_function no_reorder no_sanitize no_sanitize_address
	no_sanitize_thread no_sanitize_undefined no_split_stack no_stack_protector noclone nocommon nodebug nodiscard noinline
	noipa nonnull nonstring noplt noreturn nothrow optimize optnone pure returns_nonnull sentinel unavailable uninitialized
	unused used visibility warn_unused_result warning`)

var (
	// harmlessPragma matches the same kind of pragma, with a space after each token.
	harmlessPragma = regexp.MustCompile(`^($|(message|warning|region|endregion|mark|ident|unroll|nounroll|ivdep|omp) |` +
		`STDC (FP_CONTRACT|CX_LIMITED_RANGE|FENV_ACCESS (OFF|DEFAULT)) |clang (diagnostic|loop|system_header|optimize) |` +
		`GCC (diagnostic|system_header|warning|poison|dependency|visibility|unroll|ivdep|novector|optimize|(push|pop|reset)_options) )`)
	// These options of optimize are not about optimisation.
	meaningfulOption = regexp.MustCompile(`wrapv|trapv|strict-overflow|pack-struct|short-|signed-|single-precision|rounding-math|struct-return`)
)

// hasAttribute returns the C text that defines __has_attribute and the like.
func hasAttribute() string {
	var text strings.Builder
	text.WriteString("#define __has_attribute(name) __affix_has_##name\n#define __has_c_attribute(name) 0\n")
	for _, name := range slices.Concat(harmlessAttributes, honouredAttributes) {
		text.WriteString("#define __affix_has_" + name + " 1\n#define __affix_has___" + name + "__ 1\n")
	}
	return text.String()
}

// AttributeName returns the name of which a token is either spelling.
func AttributeName(token string) string {
	if len(token) > 4 && strings.HasPrefix(token, "__") && strings.HasSuffix(token, "__") {
		return token[2 : len(token)-2]
	}
	return strings.TrimPrefix(token, "__")
}

func (r *reader) pragma(tokens []cc.Token) error {
	var text strings.Builder
	for _, token := range tokens {
		text.WriteString(token.SrcStr() + " ")
	}
	words := text.String()
	if harmlessPragma.MatchString(words) && !(strings.HasPrefix(words, "GCC optimize") && meaningfulOption.MatchString(words)) {
		return nil
	}
	name := tokens[0].SrcStr()
	if slices.Contains([]string{"GCC", "STDC", "clang"}, name) {
		name = strings.TrimSpace(words)
	}
	pos, isDirective := r.find(tokens[0])
	switch {
	case !isDirective:
		panic(refusal{"_Pragma(\"" + name + "\") is not supported", "_Pragma"})
	case name != "once":
		panic(source.Errorf(pos, "#pragma %s is not supported", name))
	case r.once[pos.File]:
		return cc.SkipSource
	}
	r.once[pos.File] = true
	return nil
}
