package md

// A Walker visits the expressions of checked code as it is written, whichever branch would run.
// It follows calls, and enters each routine only once in its life.
type Walker struct {
	// Visit is called for each expression, and says whether to go on to its operands and the routine that it calls.
	Visit func(e *Expr) bool

	entered map[*Routine]bool
}

// Expr walks an expression, which may be nil.
func (w *Walker) Expr(e *Expr) {
	if e == nil || !w.Visit(e) {
		return
	}
	for _, arg := range e.Args {
		w.Expr(arg)
	}
	w.Routine(e.Routine)
}

// Routine walks a routine, which may be nil.
func (w *Walker) Routine(r *Routine) {
	if r == nil || w.entered[r] {
		return
	}
	if w.entered == nil {
		w.entered = map[*Routine]bool{}
	}
	w.entered[r] = true
	w.block(r.Body)
	w.Expr(r.Result)
}

func (w *Walker) block(body []*Stmt) {
	for _, s := range body {
		w.Expr(s.Expr)
		w.block(s.Body)
		w.block(s.Else)
	}
}
