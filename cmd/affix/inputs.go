package main

import (
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/affix/affix/ir/source"
)

// inputs holds the files that this process depends on, so that no output replaces one.
// A command must therefore read through the functions of this file or of a variant.
var inputs fileSet

// A fileSet knows its files by identity, and so by any path or link.
type fileSet struct {
	mutex sync.Mutex
	files []os.FileInfo
}

func (s *fileSet) add(path string) {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err == nil && info.Mode().IsRegular() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.files = append(s.files, info)
	}
}

// refuseOverwrite fails if path names a file of the set.
func (s *fileSet) refuseOverwrite(path string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	written, err := os.Stat(path)
	if err == nil && slices.ContainsFunc(s.files, func(read os.FileInfo) bool { return os.SameFile(read, written) }) {
		return usageError{fmt.Errorf("writing %s would overwrite this command's input", path)}
	}
	return nil
}

func readSource(path string) (*source.File, error) {
	inputs.add(path)
	return source.ReadFile(path)
}
