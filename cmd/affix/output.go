package main

import (
	"bytes"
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
	var result bytes.Buffer
	if err := produce(&result); err != nil {
		return err
	}
	return o.stream(s, func(w io.Writer) error {
		_, err := result.WriteTo(w)
		return err
	})
}

// stream is write for a producer that writes nothing unless it succeeds, so its result need not be collected.
func (o output) stream(s *session, produce func(io.Writer) error) error {
	if o.Output == "" || o.Output == "-" {
		return produce(s.stdout)
	}
	if err := inputs.refuseOverwrite(o.Output); err != nil {
		return err
	}
	r := &replacement{session: s, path: o.Output}
	return r.finish(produce(r))
}

// A replacement writes beside a file, and takes its place only when finished.
type replacement struct {
	session *session
	path    string
	file    *os.File // nil until the first write
	release func()
}

func (r *replacement) Write(data []byte) (int, error) {
	if r.file == nil {
		if err := r.open(); err != nil {
			return 0, fmt.Errorf("cannot write %s: %w", r.path, errors.Unwrap(err))
		}
	}
	return r.file.Write(data)
}

func (r *replacement) open() (err error) {
	// A signal from here on would leave the temporary file behind.
	_, r.release = r.session.interruptible()
	if resolved, err := filepath.EvalSymlinks(r.path); err == nil {
		r.path = resolved
	}
	existing, err := os.Stat(r.path)
	if err == nil && !existing.Mode().IsRegular() {
		r.release()
		r.file, err = os.OpenFile(r.path, os.O_WRONLY, 0)
		return err
	}
	r.file, err = os.OpenFile(r.path+".tmp"+rand.Text()[:8], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && existing != nil {
		err = r.file.Chmod(existing.Mode().Perm())
	}
	return err
}

func (r *replacement) finish(err error) error {
	if err == nil {
		_, err = r.Write(nil) // an empty result is still a result
	}
	if r.release != nil {
		defer r.release()
	}
	if r.file == nil {
		return err
	}
	if err = errors.Join(err, r.file.Close()); r.file.Name() == r.path {
		return err
	}
	if err == nil {
		err = os.Rename(r.file.Name(), r.path)
	}
	if err != nil {
		os.Remove(r.file.Name())
	}
	return err
}

func (s *session) replaceFile(path, text string) error {
	return output{path}.stream(s, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
