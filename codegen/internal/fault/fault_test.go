package fault

import "testing"

func TestCatchReturnsTheNearestRaise(t *testing.T) {
	outer := Catch(func() {
		inner := Catch(func() { Raisef("number %d", 1) })
		Raisef("after %s", inner.Message)
	})
	if outer == nil || outer.Message != "after number 1" || outer.Pos.IsValid() {
		t.Errorf("got %v", outer)
	}
	if err := Catch(func() {}); err != nil {
		t.Errorf("nothing was raised, and got %v", err)
	}
}

func TestCatchLetsABugThrough(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "bug" {
			t.Errorf("recovered %v", cause)
		}
	}()
	Catch(func() { panic("bug") })
}
