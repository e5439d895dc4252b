package state

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// eachField calls visit with every field of a state, by its path. It goes into this
// package's structures, and into the first element of an array or slice.
func eachField(v reflect.Value, path string, visit func(path string, v reflect.Value)) {
	v = reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem() // to be free to set it
	switch visit(path, v); v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			eachField(v.Field(i), strings.TrimPrefix(path+"."+v.Type().Field(i).Name, "."), visit)
		}
	case reflect.Array, reflect.Slice:
		if v.Len() > 0 {
			eachField(v.Index(0), path, visit)
		}
	}
}

// full returns a state in which each slice has an element, and each number is 1.
func full() *State {
	s := &State{}
	eachField(reflect.ValueOf(s).Elem(), "", func(_ string, v reflect.Value) {
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		}
		increment(v)
	})
	return s
}

func increment(v reflect.Value) bool {
	switch {
	case v.CanInt():
		v.SetInt(v.Int() + 1)
	case v.CanUint():
		v.SetUint(v.Uint() + 1)
	case v.Kind() == reflect.Bool:
		v.SetBool(!v.Bool())
	default:
		return false
	}
	return true
}

func isUnder(path string, roots []string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return strings.HasPrefix(path+".", root+".") })
}

func TestCloneSharesNothingThatChanges(t *testing.T) {
	unchanging := []string{"scene", "affixes.context", "Shortages.Err"}
	s, addresses := full(), map[string]unsafe.Pointer{}
	eachField(reflect.ValueOf(s).Elem(), "", func(path string, v reflect.Value) {
		switch kind := v.Kind(); {
		case isUnder(path, unchanging):
		case kind == reflect.Slice:
			addresses[path] = v.UnsafePointer()
		case kind == reflect.Pointer, kind == reflect.Map, kind == reflect.Interface, kind == reflect.Func:
			t.Errorf("%s is a %s, which a clone would share", path, kind)
		}
	})
	clone := s.Clone()
	eachField(reflect.ValueOf(&clone).Elem(), "", func(path string, v reflect.Value) {
		if v.Kind() == reflect.Slice && v.UnsafePointer() == addresses[path] {
			t.Errorf("a clone shares %s", path)
		}
	})
	if !reflect.DeepEqual(&clone, s) || len(addresses) < 6 {
		t.Errorf("the clone differs, or only %d slices were found", len(addresses))
	}
}

func TestKeyTellsStatesApart(t *testing.T) {
	leftOut := slices.Concat(
		// The same for every state of a function, or of no effect on later code.
		[]string{"scene", "Shortages", "registers.spanStart", "affixes.sentenceStart", "frame.framed"},
		// Of use only while an action runs.
		[]string{"affixes.acting", "affixes.handle", "affixes.context", "affixes.yielded", "registers.fresh"},
		// Settled by what is in the key.
		[]string{"registers.holders.first", "registers.holders.last", "spilling.spills.holders.first", "spilling.spills.holders.last",
			"registers.isAlone", "spilling.waiting", "knowledge.loaded", "knowledge.contents.reg"},
	)
	want, fields := full().AppendKey(nil), 0
	eachField(reflect.ValueOf(full()).Elem(), "", func(changed string, v reflect.Value) {
		if isUnder(changed, leftOut) || !increment(v) {
			return
		}
		s := full()
		eachField(reflect.ValueOf(s).Elem(), "", func(path string, v reflect.Value) {
			if path == changed {
				increment(v)
			}
		})
		if fields++; bytes.Equal(s.AppendKey(nil), want) {
			t.Errorf("the key leaves out %s", changed)
		}
	})
	if fields < 30 {
		t.Errorf("only %d fields were tried", fields)
	}
}
