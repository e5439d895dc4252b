package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// output is the part of a command line that says where the result goes.
type output struct {
	Output string `short:"o" placeholder:"FILE" help:"Write the result here, and not to standard output."`
}

// write delivers all that produce writes, or nothing: an existing file is replaced only by a whole result.
func (o output) write(s *session, produce func(io.Writer) error) error {
	var result chunks
	if err := produce(&result); err != nil {
		return err
	}
	if o.Output == "" || o.Output == "-" {
		return result.writeTo(s.stdout)
	}
	// A signal in the middle would leave the temporary file behind.
	_, release := s.interruptible()
	defer release()
	return replaceFile(o.Output, result)
}

func replaceFile(path string, data chunks) error {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	existing, err := os.Stat(path)
	if err == nil && !existing.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(data.writeTo(device), device.Close())
	}
	temp, err := os.OpenFile(path+".tmp"+rand.Text()[:8], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(temp.Name())
	err = data.writeTo(temp)
	if existing != nil {
		err = errors.Join(err, temp.Chmod(existing.Mode().Perm()))
	}
	if err = errors.Join(err, temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}

// chunks collects output without ever moving it, which for a large result would double the memory needed.
type chunks [][]byte

func (c *chunks) Write(data []byte) (int, error) {
	const smallest = 64 << 10
	if last := len(*c) - 1; last < 0 || len((*c)[last])+len(data) > cap((*c)[last]) {
		*c = append(*c, make([]byte, 0, max(len(data), smallest)))
	}
	last := &(*c)[len(*c)-1]
	*last = append(*last, data...)
	return len(data), nil
}

func (c chunks) writeTo(w io.Writer) error {
	for _, chunk := range c {
		if _, err := w.Write(chunk); err != nil {
			return err
		}
	}
	return nil
}
