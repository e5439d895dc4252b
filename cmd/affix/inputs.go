package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/md"
	"github.com/affix/affix/targets"
)

// inputs holds the files that this process depends on, so that no output replaces one.
// A command must therefore read through the functions of this file.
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

// addDescription counts a description on disk as input, with the run-time files that it names.
func addDescription(path string, description *md.Description) {
	inputs.add(path)
	if tools := description.Tools; tools != nil {
		for _, name := range slices.Concat(tools.Runtime, tools.Include) {
			inputs.add(filepath.Join(filepath.Dir(path), name))
		}
	}
}

func isBuiltIn(nameOrPath string) bool { return slices.Contains(targets.Names(), nameOrPath) }

// loadDescription may return a description together with an error, as [md.Load] does.
func loadDescription(nameOrPath string) (*md.Description, error) {
	file, _, err := targets.Find(nameOrPath)
	if err != nil {
		return nil, err
	}
	description, err := md.Load(file)
	if description != nil && !isBuiltIn(nameOrPath) {
		addDescription(nameOrPath, description)
	}
	return description, err
}

func openTarget(nameOrPath string) (*targets.Target, error) {
	target, err := targets.Open(nameOrPath)
	if err == nil && !isBuiltIn(nameOrPath) {
		addDescription(nameOrPath, target.Description())
	}
	return target, err
}

// openMachine opens a target that must be more than a bare grammar.
func openMachine(nameOrPath string) (*targets.Target, error) {
	target, err := openTarget(nameOrPath)
	if err == nil && target.Backend.Machine == nil {
		return nil, errors.New(nameOrPath + " is a bare grammar, and this command needs a machine")
	}
	return target, err
}
