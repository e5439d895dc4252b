package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets"
)

// message leaves a located error to begin with its position, as editors expect.
func message(err error) string {
	if located, ok := errors.AsType[*source.Error](err); ok && located.Pos.IsValid() {
		return err.Error()
	}
	return "affix: " + err.Error()
}

// programInput is the part of a command line that names a program.
type programInput struct {
	File string `arg:"" help:"The program: an .ir file, or - for standard input."`
}

func (in programInput) read() (*ir.Module, error) {
	file, err := source.ReadFile(in.File)
	if err != nil {
		return nil, err
	}
	return ir.Parse(file)
}

// openMachine opens a target that must be more than a bare grammar.
func openMachine(nameOrPath string) (*targets.Target, error) {
	target, err := targets.Open(nameOrPath)
	if err == nil && target.Backend.Machine == nil {
		return nil, errors.New(nameOrPath + " is a bare grammar, and this command needs a machine")
	}
	return target, err
}

// output is the part of a command line that says where the result goes.
type output struct {
	Output string `short:"o" placeholder:"FILE" help:"Write the result here, and not to standard output."`
}

// write delivers all that produce writes, or nothing: an existing file is replaced only by a whole result.
func (o output) write(s *session, produce func(io.Writer) error) error {
	var result bytes.Buffer
	if err := produce(&result); err != nil {
		return err
	}
	if o.Output == "" || o.Output == "-" {
		_, err := s.stdout.Write(result.Bytes())
		return err
	}
	// A signal in the middle would leave the temporary file behind.
	_, release := s.interruptible()
	defer release()
	return replaceFile(o.Output, result.Bytes())
}

func replaceFile(path string, data []byte) error {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	existing, err := os.Stat(path)
	if err == nil && !existing.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	temp, err := os.OpenFile(path+".tmp"+rand.Text()[:8], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(temp.Name())
	_, err = temp.Write(data)
	if existing != nil {
		err = errors.Join(err, temp.Chmod(existing.Mode().Perm()))
	}
	if err = errors.Join(err, temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}
