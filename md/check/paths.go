package check

import "slices"

// paths enumerates the ways through code whose conditions are not all decided, by running it again for each.
// A run repeats the answers of the one before up to its last yes, and says no there:
//
//	yes yes, yes no, no
type paths struct {
	answers []bool // to each undecided condition of this run
	passed  int    // how many of those the run has come to
	fuel    int    // steps left, for all the runs
}

// givenUp is the panic that ends the runs early.
type givenUp struct{}

// each calls run once for each path, until it returns false. It reports whether it came to the end of them.
func (p *paths) each(run func() bool) (finished bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (givenUp{}) {
			panic(cause)
		}
	}()
	for run() {
		if !p.backtrack() {
			return true
		}
	}
	return false
}

func (p *paths) backtrack() bool {
	for last, answer := range slices.Backward(p.answers) {
		if answer {
			p.answers, p.passed = append(p.answers[:last], false), 0
			return true
		}
	}
	return false
}

// decide answers a condition, and forks if it could go either way.
func (p *paths) decide(condition interval) bool {
	p.spend()
	if known := condition.truth(); known != maybe {
		return known == yes
	}
	return p.fork()
}

// fork answers a condition that could go either way.
func (p *paths) fork() bool {
	if p.passed++; p.passed > len(p.answers) {
		p.answers = append(p.answers, true)
	}
	return p.answers[p.passed-1]
}

func (p *paths) spend() {
	if p.fuel--; p.fuel < 0 {
		panic(givenUp{})
	}
}
