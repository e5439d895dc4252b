// Affix compiles machine descriptions into code generators, and runs and examines them.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

type commands struct {
	Version versionFlag `help:"Print the version."`

	Compile  compileCommand  `cmd:"" help:"Compile a program to assembly."`
	Run      runCommand      `cmd:"" help:"Compile, assemble, link and execute a program."`
	Eval     evalCommand     `cmd:"" help:"Run a program in the reference interpreter."`
	Match    matchCommand    `cmd:"" help:"Show how a description parses some input."`
	Tables   tablesCommand   `cmd:"" help:"Show a description's states, items and conflicts."`
	Check    proofCommand    `cmd:"" help:"Prove that a description never blocks or loops, and find useless rules."`
	Generate generateCommand `cmd:"" help:"Write a description as a Go package."`
	Export   exportCommand   `cmd:"" help:"Rewrite a description for stock Bison or goyacc."`
	Import   importCommand   `cmd:"" help:"Turn an iburg or lburg grammar into a description."`
	Verify   verifyCommand   `cmd:"" help:"Test a description by running programs aimed at each of its rules."`
	Audit    auditCommand    `cmd:"" help:"Find where the matcher's cover costs more than the cheapest."`
	Explain  explainCommand  `cmd:"" help:"Show why each instruction was chosen, or why a rule did not fire."`
	New      newCommand      `cmd:"" help:"Write a commented description to start a new target from."`
	Targets  targetsCommand  `cmd:"" help:"List the built-in targets, and which of their tools are installed."`
}

// The exit statuses. `run` and `eval` otherwise exit as the program does.
const (
	statusBadInput = 1
	statusBadUsage = 2
)

// A session is what every command is given.
type session struct {
	ctx            context.Context
	stdout, stderr io.Writer
	colour         colour // of stdout
}

// An exitStatus is an outcome that needs no message.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// A usageError is a mistake on the command line that the flag parser cannot see.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func main() {
	watchMemory()
	os.Exit(execute(os.Args[1:], os.Stdout, os.Stderr))
}

func execute(args []string, stdout, stderr io.Writer) int {
	parser := kong.Must(&commands{}, kong.Name("affix"), kong.Writers(stdout, stderr),
		kong.Description("A retargetable code-generator generator."), kong.Help(printHelp), kong.ConfigureHelp(kong.HelpOptions{Compact: true}))
	line, err := parseGathering(parser, protectInput(spellHelp(args)))
	if err != nil {
		fmt.Fprintf(stderr, "%s\n  %s\n", colourOf(stderr).paintMessage(message(err)), pointToHelp(err))
		return statusBadUsage
	}
	err = runSafely(line, &session{context.Background(), stdout, stderr, colourOf(stdout)})
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return int(status)
	}
	fmt.Fprintln(stderr, colourOf(stderr).paintMessage(message(err)))
	if _, ok := errors.AsType[usageError](err); ok {
		return statusBadUsage
	}
	return statusBadInput
}

// parseGathering lets flags stand between C files, as a C compiler does. The parser wants the files together.
func parseGathering(parser *kong.Kong, args []string) (*kong.Context, error) {
	line, err := parser.Parse(args)
	end := slices.IndexFunc(args, isC)
	for i := end; err != nil && end >= 0 && i < len(args); i++ {
		if i == end && isC(args[i]) {
			end++
		} else if isC(args[i]) && strings.HasPrefix(err.Error(), "unexpected argument "+args[i]) {
			file := args[i]
			args = slices.Insert(slices.Delete(args, i, i+1), end, file)
			end++
			line, err = parser.Parse(args)
		}
	}
	return line, err
}

// protectInput keeps prefix input such as '- a b' from being read as flags.
func protectInput(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		if strings.HasPrefix(arg, "- ") {
			args[i] = " " + arg
		}
	}
	return args
}

// interruptible returns a context that a signal cancels, for work that has something to clean up.
func (s *session) interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(s.ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}
