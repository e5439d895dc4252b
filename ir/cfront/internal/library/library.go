// Package library holds the C headers and the C library that ir/cfront compiles
// into programs. Both fit any target by way of the front end's predefined macros,
// and need only putchar and exit from its run-time support.
package library

import (
	"embed"
	"io/fs"
	"regexp"
)

//go:embed include all:source
var files embed.FS

// Include has the headers, such as stdio.h, at its root.
var Include = folder("include")

// Source has a file NAME.c for each external name. As no file defines two, a
// program links only what it uses, and may define any of the names itself.
var Source = folder("source")

// FileDefining returns the file in Source that defines an external name.
func FileDefining(name string) (string, bool) {
	file := name + ".c"
	if _, err := fs.Stat(Source, file); err != nil {
		return "", false
	}
	return file, true
}

// HeaderDeclaring returns a header that declares a type, a macro or a variable, or "".
func HeaderDeclaring(name string) string {
	quoted := regexp.QuoteMeta(name)
	declaration := regexp.MustCompile(`(?m)^(#define ` + quoted + `\b|(typedef|extern|}).*\b` + quoted + `;)`)
	public, _ := fs.Glob(Include, "*.h")
	for _, header := range append([]string{sharedHeader}, public...) {
		switch text, _ := fs.ReadFile(Include, header); {
		case !declaration.Match(text):
		case header == sharedHeader:
			return "stddef.h"
		default:
			return header
		}
	}
	return ""
}

// sharedHeader has the part of stddef.h that other headers have too.
const sharedHeader = "internal/size.h"

func folder(name string) fs.FS {
	sub, err := fs.Sub(files, name)
	if err != nil {
		panic(err) // only for a malformed name
	}
	return sub
}
