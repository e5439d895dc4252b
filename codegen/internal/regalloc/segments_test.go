package regalloc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/affix/affix/ir/machine"
)

const points = 3*blockLength + 7

func segmentsWhere(has func(point) bool) (s segments) {
	for p := range point(points) {
		if last := len(s) - 1; has(p) && last >= 0 && s[last].to == p {
			s[last].to++
		} else if has(p) {
			s = append(s, segment{p, p + 1})
		}
	}
	return s
}

func randomSegments(dice *rand.Rand) segments {
	isIn, length := dice.IntN(2) == 0, 2<<dice.IntN(7)
	return segmentsWhere(func() func(point) bool {
		var in [points]bool
		for p := range in {
			isIn = isIn != (dice.IntN(length) == 0)
			in[p] = isIn
		}
		return func(p point) bool { return in[p] }
	}())
}

func covers(s segments, p point) bool {
	return slices.ContainsFunc(s, func(own segment) bool { return own.from <= p && p < own.to })
}

func TestSegmentsAreSetsOfPoints(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		a, b, bounds := randomSegments(dice), randomSegments(dice), segment{40, 150}
		want := func(name string, got segments, has func(point) bool) {
			if !slices.Equal(got, segmentsWhere(has)) {
				t.Fatalf("%s of %v and %v is %v", name, a, b, got)
			}
		}
		want("has", a, a.has)
		want("without", a.without(b), func(p point) bool { return covers(a, p) && !covers(b, p) })
		want("within", a.within(bounds), func(p point) bool { return covers(a, p) && covers(segments{bounds}, p) })
		want("add", slices.Clone(a).add(b.without(a)...), func(p point) bool { return covers(a, p) || covers(b, p) })
	}
}

func TestTimelineFindsWhatOverlaps(t *testing.T) {
	dice := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		added, removed, asked := randomSegments(dice), randomSegments(dice), randomSegments(dice)
		var line timeline
		line.reset(points)
		line.add(added, 0b11)
		line.remove(removed, 0b10)
		var want machine.Units
		for p := range point(points) {
			if covers(asked, p) && covers(added, p) {
				if want |= 0b01; !covers(removed, p) {
					want |= 0b10
				}
			}
		}
		if got := line.in(asked); got != want {
			t.Fatalf("%v less %v has %b in %v, want %b", added, removed, got, asked, want)
		}
	}
}
