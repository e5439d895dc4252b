package main

import (
	"cmp"
	"fmt"
	"text/tabwriter"

	"github.com/affix/affix/targets"
)

type targetsCommand struct{}

func (targetsCommand) Run(s *session) error {
	table := tabwriter.NewWriter(s.stdout, 0, 0, 2, ' ', 0)
	for _, name := range targets.Names() {
		target, err := targets.Open(name)
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "%s\t%s\n", name, target.Backend.Machine.Title)
		for _, tool := range target.Toolchain().Tools() {
			fmt.Fprintf(table, "  %s\t%s\n", tool.Name, cmp.Or(tool.Path, "missing: "+target.Description().Tools.Hint))
		}
	}
	return table.Flush()
}
