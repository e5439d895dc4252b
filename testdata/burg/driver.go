// Driver times a generated target on the trees in a file: terminal numbers in prefix order, with 0 after each tree.
// It prints the best pass's nanoseconds, the cost of the covers, the number of their rules, and a pass's allocations.
// It is built together with the Target, and with the costs of its rules.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"runtime/pprof"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/affix/affix/codegen"
)

func main() {
	passes := flag.Int("passes", 20, "how often to match the trees")
	profile := flag.String("cpuprofile", "", "write a profile to this file")
	flag.Parse()
	sentence := must(Target.NewSentence(readTrees(flag.Arg(0)), nil))
	matcher := Target.NewMatcher(codegen.Options{})
	var rules []codegen.RuleID
	cost := 0
	pass := func() {
		rules = must(matcher.Select(rules[:0], sentence))
		sum := 0
		for _, rule := range rules {
			sum += costs[rule]
		}
		cost = sum
	}
	allocations := testing.AllocsPerRun(1, pass)
	if *profile != "" {
		must(0, pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	best := time.Duration(math.MaxInt64)
	for range *passes {
		start := time.Now()
		pass()
		best = min(best, time.Since(start))
	}
	fmt.Println(best.Nanoseconds(), cost, len(rules), allocations)
}

func readTrees(path string) (terminals []codegen.TerminalID) {
	for word := range strings.FieldsSeq(string(must(os.ReadFile(path)))) {
		terminals = append(terminals, codegen.TerminalID(must(strconv.Atoi(word))))
	}
	return terminals
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
