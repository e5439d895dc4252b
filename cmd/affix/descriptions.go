package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/affix/affix/md"
	"github.com/affix/affix/targets"
)

// variant is the part of a command line that sets a description's options. Commands open descriptions through it.
type variant struct {
	Option []string `sep:"none" placeholder:"NAME=VALUE" help:"Set an option of the description."`
}

func (v variant) values() (map[string]string, error) {
	values := map[string]string{}
	for _, setting := range v.Option {
		name, value, ok := strings.Cut(setting, "=")
		if !ok || name == "" {
			return nil, usageError{fmt.Errorf("an option is set as NAME=VALUE, not as %q", setting)}
		}
		values[name] = value
	}
	return values, nil
}

// loadDescription may return a description together with an error, as [md.Load] does.
func (v variant) loadDescription(s *session, nameOrPath string) (*md.Description, error) {
	values, err := v.values()
	if err != nil {
		return nil, err
	}
	description, err := targets.Describe(nameOrPath, values)
	if description != nil && !isBuiltIn(nameOrPath) {
		addDescription(nameOrPath, description)
		s.warn(description)
	}
	return description, blameOptions(err)
}

func (v variant) openTarget(s *session, nameOrPath string) (*targets.Target, error) {
	target, err := v.openQuietly(nameOrPath)
	if err == nil && !isBuiltIn(nameOrPath) {
		s.warn(target.Description())
	}
	return target, err
}

// openQuietly leaves it to the caller to show the description's warnings.
func (v variant) openQuietly(nameOrPath string) (*targets.Target, error) {
	values, err := v.values()
	if err != nil {
		return nil, err
	}
	target, err := targets.OpenWith(nameOrPath, values)
	if err == nil && !isBuiltIn(nameOrPath) {
		addDescription(nameOrPath, target.Description())
	}
	return target, blameOptions(err)
}

// openMachine opens a target that must be more than a bare grammar.
func (v variant) openMachine(s *session, nameOrPath string) (*targets.Target, error) {
	target, err := v.openTarget(s, nameOrPath)
	if err == nil && target.Backend.Machine == nil {
		return nil, errors.New(nameOrPath + " is a bare grammar, and this command needs a machine")
	}
	return target, err
}

func isBuiltIn(nameOrPath string) bool { return slices.Contains(targets.Names(), nameOrPath) }

func blameOptions(err error) error {
	if errors.Is(err, md.ErrOption) {
		return usageError{err}
	}
	return err
}

func (s *session) warn(description *md.Description) {
	for _, warning := range description.Warnings {
		shown := *warning
		shown.Message = "warning: " + shown.Message
		fmt.Fprintln(s.stderr, colourOf(s.stderr).paintMessage(shown.Error()))
	}
}

// addDescription counts a description on disk as input, with the files that it includes and the run-time files that it names.
func addDescription(path string, description *md.Description) {
	inputs.add(path)
	for _, included := range description.Included {
		if included.OnDisk {
			inputs.add(included.File.Name)
		}
	}
	if in := description.ToolsIn; in != nil && !in.OnDisk {
		return
	} else if in != nil {
		path = in.File.Name
	}
	if tools := description.Tools; tools != nil {
		for _, name := range slices.Concat(tools.Runtime, tools.Include) {
			inputs.add(filepath.Join(filepath.Dir(path), name))
		}
	}
}
