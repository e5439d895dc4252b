package main

import (
	"io"
	"os"
	"regexp"
)

// A colour says whether text for one stream may be styled. The zero colour leaves text as it is.
type colour bool

// A style is a terminal's parameters for some emphasis.
type style string

const (
	bold  style = "1"
	red   style = "1;31"
	green style = "1;32"
)

// colourOf allows colour on a terminal, unless the user has declined it.
func colourOf(stream io.Writer) colour {
	return colour(os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(stream))
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func (c colour) paint(s style, text string) string {
	if !c || text == "" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

// paintMessage picks out the place, the cause and the caret of each error in a message.
func (c colour) paintMessage(message string) string {
	if !c {
		return message
	}
	heading := regexp.MustCompile(`(?m)^(affix:|\S.*?:\d+:\d+:)(.*)`)
	caret := regexp.MustCompile(`(?m)^([ \t]+)\^$`)
	message = heading.ReplaceAllString(message, c.paint(bold, "${1}")+c.paint(red, "${2}"))
	return caret.ReplaceAllString(message, "${1}"+c.paint(green, "^"))
}
