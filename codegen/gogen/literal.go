package gogen

import (
	"fmt"
	"reflect"
	"strconv"
)

// A literal prints plain data as a Go expression that the compiler can lay out ahead of time.
// It knows no table's layout.
type literal struct {
	*generator
	text      []byte
	lineStart int
	depth     int // of lists
	err       error
}

const lineWidth = 80 // a list's line ends after the element that passes this

func (l *literal) add(text string) { l.text = append(l.text, text...) }

func (l *literal) newLine() {
	l.add("\n")
	l.lineStart = len(l.text)
}

func (l *literal) refuse(what string, t reflect.Type) {
	l.err = fmt.Errorf("cannot write %s of %s as static data", what, t)
}

// value prints v. The type of an element of a list is implied.
func (l *literal) value(v reflect.Value, implied bool) {
	switch kind := v.Kind(); {
	case v.CanInt():
		l.text = strconv.AppendInt(l.text, v.Int(), 10)
	case v.CanUint():
		l.text = strconv.AppendUint(l.text, v.Uint(), 10)
	case kind == reflect.Bool:
		l.text = strconv.AppendBool(l.text, v.Bool())
	case kind == reflect.String:
		l.text = strconv.AppendQuote(l.text, v.String())
	case kind == reflect.Struct:
		l.open(v.Type(), implied)
		l.structure(v)
	case kind != reflect.Array && v.IsZero():
		l.add("nil")
	case kind == reflect.Array || kind == reflect.Slice:
		l.open(v.Type(), implied)
		l.list(v)
	case kind == reflect.Pointer:
		if !implied {
			l.add("&")
		}
		l.value(v.Elem(), implied)
	case kind == reflect.Func && l.functionIn(v) != "":
		l.add(l.functionIn(v))
	default:
		l.refuse("a value", v.Type())
	}
}

func (l *literal) open(t reflect.Type, implied bool) {
	if !implied {
		l.add(l.typeName(t))
	}
	l.add("{")
}

func (l *literal) typeName(t reflect.Type) string {
	switch kind := t.Kind(); {
	case t.Name() != "":
		return l.qualified(t)
	case kind == reflect.Slice:
		return "[]" + l.typeName(t.Elem())
	case kind == reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.typeName(t.Elem()))
	case kind == reflect.Pointer:
		return "*" + l.typeName(t.Elem())
	case kind == reflect.Func:
		return l.funcTypeName(t)
	}
	l.refuse("the name", t)
	return ""
}

func (l *literal) funcTypeName(t reflect.Type) string {
	name := "func("
	for param := range t.Ins() {
		name += l.typeName(param) + ","
	}
	name += ") ("
	for result := range t.Outs() {
		name += l.typeName(result) + ","
	}
	return name + ")"
}

// structure prints the fields that are not zero: one a line, unless the struct is in a list.
func (l *literal) structure(v reflect.Value) {
	tall := l.depth == 0
	for field, value := range v.Fields() {
		if value.IsZero() || value.Kind() == reflect.Slice && value.Len() == 0 {
			continue
		}
		if !field.IsExported() {
			l.refuse("the unexported field "+field.Name, v.Type())
			continue
		}
		if tall {
			l.newLine()
		}
		l.add(field.Name + ": ")
		l.value(value, false)
		l.add(",")
	}
	l.close(tall)
}

// list prints elements, filling lines. An index stands for a run of zeros.
func (l *literal) list(v reflect.Value) {
	const shortestRun = 3
	tall, start := l.depth == 0, len(l.text)
	l.depth++
	for i := 0; i < v.Len(); i++ {
		next := i
		for next < v.Len() && v.Index(next).IsZero() {
			next++
		}
		if next == v.Len() && v.Kind() == reflect.Array {
			break
		}
		if tall && i == 0 || i > 0 && len(l.text)-max(start, l.lineStart) > lineWidth {
			l.newLine()
		}
		if next = min(next, v.Len()-1); next-i >= shortestRun {
			i = next
			l.add(strconv.Itoa(i) + ": ")
		}
		l.value(v.Index(i), true)
		l.add(",")
	}
	l.depth--
	l.close(tall)
}

func (l *literal) close(tall bool) {
	if tall && l.text[len(l.text)-1] == ',' {
		l.newLine()
	}
	l.add("}")
}
