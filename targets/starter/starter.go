// Package starter writes the files from which a new target is grown.
package starter

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	//go:embed template/NAME.afx
	descriptionText string
	//go:embed template/NAME-start.asm
	runtimeText string
)

// ErrBadName is the error for a name that could not stand in a description's strings or on a tool's command line.
var ErrBadName = errors.New(`a target's name starts with a letter or digit, and has only those, spaces and "-_.+"`)

var goodName = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN _.+-]*$`)

// Write makes a description, path.afx, and its run-time support, and returns their paths.
// The path may already end in .afx. If either file exists, nothing is written.
func Write(path string) (description, runtime string, err error) {
	path = strings.TrimSuffix(path, ".afx")
	folder, name := filepath.Split(path)
	if !goodName.MatchString(name) {
		return "", "", fmt.Errorf("bad name %q: %w", name, ErrBadName)
	}
	if err := os.MkdirAll(filepath.Clean(folder), 0o777); err != nil {
		return "", "", err
	}
	description, runtime = path+".afx", path+"-start.asm"
	if err := create(description, strings.ReplaceAll(descriptionText, "@NAME@", name)); err != nil {
		return "", "", err
	}
	if err := create(runtime, runtimeText); err != nil {
		return "", "", errors.Join(err, os.Remove(description))
	}
	return description, runtime, nil
}

// create writes the whole of a new file, or leaves none.
func create(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already; nothing was written", path)
	} else if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
