package check

import (
	gotoken "go/token"
	"math"
	"slices"

	"github.com/affix/affix/ir"
)

// An interval holds the values that an int or a bool may have.
type interval struct{ low, high int64 }

var (
	anything = interval{math.MinInt64, math.MaxInt64}
	no       = exactly(0)
	yes      = exactly(1)
	maybe    = interval{0, 1}
)

func exactly(n int64) interval { return interval{n, n} }

func rangeOf(t ir.Type) interval {
	shift := 64 - 8*t.Size()
	return interval{anything.low >> shift, anything.high >> shift}
}

// truth returns yes if certain, or else maybe if possible.
func truth(certain, possible bool) interval {
	switch {
	case certain:
		return yes
	case possible:
		return maybe
	}
	return no
}

func surely(holds bool) interval { return truth(holds, holds) }

func (v interval) truth() interval { return truth(v == yes, v != no) }

func (v interval) not() interval { return truth(v == no, v != yes) }

func (v interval) within(low, high interval) interval {
	return truth(low.high <= v.low && v.high <= high.low, low.low <= v.high && v.low <= high.high)
}

// cutAt splits an interval so that each of the ascending numbers stands alone. Plainer examples come first.
func (v interval) cutAt(numbers []int64) (parts []interval) {
	for _, n := range numbers {
		if v.low < n && n <= v.high {
			parts, v.low = append(parts, interval{v.low, n - 1}), n
		}
		if v.low == n && n < v.high {
			parts, v.low = append(parts, exactly(n)), n+1
		}
	}
	parts = append(parts, v)
	natural := max(0, slices.IndexFunc(parts, func(p interval) bool { return p.high >= 0 }))
	slices.Reverse(parts[:natural])
	return slices.Concat(parts[natural:], parts[:natural])
}

// example returns the number nearest to zero.
func (v interval) example() int64 { return min(max(0, v.low), v.high) }

// operate returns what an operator may give. Unless both operands are known, it follows only comparisons.
func operate(op gotoken.Token, exact func(a, b int64) int64, a, b interval) interval {
	if a.low == a.high && b.low == b.high {
		return exactly(exact(a.low, b.low))
	}
	return compare(op, a, b)
}

func compare(op gotoken.Token, a, b interval) interval {
	switch op {
	case gotoken.EQL:
		return a.within(b, b)
	case gotoken.NEQ:
		return a.within(b, b).not()
	case gotoken.LEQ:
		return truth(a.high <= b.low, a.low <= b.high)
	case gotoken.GEQ:
		return compare(gotoken.LEQ, b, a)
	case gotoken.GTR:
		return compare(gotoken.LEQ, a, b).not()
	case gotoken.LSS:
		return compare(gotoken.LEQ, b, a).not()
	}
	return anything
}
