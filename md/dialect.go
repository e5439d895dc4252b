package md

import (
	"regexp"
	"strings"

	"github.com/affix/affix/md/internal/syntax"
)

// A macro's value is kept to what cannot upset the C text that follows it.
var cMacro = regexp.MustCompile(`^([A-Za-z_]\w*)(=-?[\w.]*)?$`)

// cMacros returns the macros that a description gives to C programs, one a line.
func (c *checker) cMacros(it *iteration, values []*syntax.Word) string {
	var macros []string
	seen := map[string]bool{}
	for _, w := range values {
		macro := c.paste(it, c.text(it, w), w.Pos.Offset)
		switch parts := cMacro.FindStringSubmatch(macro); {
		case parts == nil || parts[1] == "defined":
			c.errorf(w.Pos.Offset, `a macro is "NAME" or "NAME=VALUE", where the value is a number or a name`)
		case seen[parts[1]]:
			c.errorf(w.Pos.Offset, "the macro %s is given twice", parts[1])
		default:
			macros, seen[parts[1]] = append(macros, macro), true
		}
	}
	return strings.Join(macros, "\n")
}
