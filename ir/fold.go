package ir

// Fold computes Neg, Not or a binary operator at the integer type t, which is not Ptr: see [Layout.Resolve].
// Only the low bits of x and y count, and the value has its sign extended, as a Const has.
//
// A result is not defined for a zero divisor, a shift count outside the type, or the least number divided by -1.
// The value is then 0, except that the quotient that overflows wraps.
func (op Op) Fold(t Type, x, y int64) (value int64, defined bool) {
	x, y = t.Wrap(x), t.Wrap(y)
	bits := 8 * int64(t.Size())
	if op.IsShift() && (y < 0 || y >= bits) || op >= Div && op <= RemU && y == 0 {
		return 0, false
	}
	switch op {
	case Neg:
		value = -x
	case Not:
		value = ^x
	case Add:
		value = x + y
	case Sub:
		value = x - y
	case Mul:
		value = x * y
	case Div:
		value = x / y
	case Rem:
		value = x % y
	case DivU:
		value = int64(t.Unsigned(x) / t.Unsigned(y))
	case RemU:
		value = int64(t.Unsigned(x) % t.Unsigned(y))
	case And:
		value = x & y
	case Or:
		value = x | y
	case Xor:
		value = x ^ y
	case Shl:
		value = x << y
	case Shr:
		value = x >> y
	case ShrU:
		value = int64(t.Unsigned(x) >> y)
	default:
		return 0, false
	}
	overflows := (op == Div || op == Rem) && y == -1 && x == -1<<(bits-1)
	return t.Wrap(value), !overflows
}

// Holds reports whether the branch operator op is true of two operands, given their order as from cmp.Compare.
// It is for the caller to compare them without sign where op does.
func (op Op) Holds(order int) bool {
	switch op {
	case Eq:
		return order == 0
	case Ne:
		return order != 0
	case Lt, LtU:
		return order < 0
	case Le, LeU:
		return order <= 0
	case Gt, GtU:
		return order > 0
	}
	return order >= 0
}
