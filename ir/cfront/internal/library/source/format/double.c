/* %e, %f and %g. The value is turned into all its decimal digits, by steps that
   are exact in any binary format and need only an int, and then rounded once. */
#include <float.h>

/* Each step moves the binary point by this factor. */
#define STEP 256

enum {
	POINT = DBL_MAX_10_EXP + 2,                /* the index of the tenths */
	DIGITS = POINT + DBL_MANT_DIG - DBL_MIN_EXP /* each bit of a fraction adds a digit */
};

/* The digits outside [first, end) are zero, and the one at first is not, unless the value is. */
struct decimal {
	int first, end;
	char digits[DIGITS];
};

static int digit_at(const struct decimal *d, int i)
{
	return i >= d->first && i < d->end ? d->digits[i] : 0;
}

/* Multiplies by factor, and adds carry to the last digit. */
static void multiply(struct decimal *d, int factor, int carry)
{
	int i = d->end;
	while (i > d->first || carry != 0) {
		i--;
		carry += digit_at(d, i) * factor;
		d->digits[i] = carry % 10;
		carry /= 10;
	}
	d->first = i;
}

static void divide(struct decimal *d)
{
	int i = d->first;
	for (unsigned rest = 0; i < d->end || rest != 0; i++) {
		rest = rest * 10 + digit_at(d, i);
		d->digits[i] = rest / STEP;
		rest %= STEP;
	}
	d->end = i;
	while (d->digits[d->first] == 0)
		d->first++;
}

static void expand(struct decimal *d, double x)
{
	int steps = 0; /* the value is (d + x) * STEP^steps */
	d->first = POINT - 1;
	d->end = POINT;
	d->digits[d->first] = 0;
	for (; x >= 1; steps++)
		x /= STEP;
	for (; x != 0; steps--) {
		x *= STEP;
		int whole = (int)x;
		x -= whole;
		multiply(d, STEP, whole);
	}
	for (; steps > 0; steps--)
		multiply(d, STEP, 0);
	for (; steps < 0; steps++)
		divide(d);
}

/* Drops the digits that are more than count past the index from, rounding a tie to even. */
static void round_after(struct decimal *d, int from, int count)
{
	if (count >= d->end - from - 1)
		return;
	int end = from + count + 1, dropped = digit_at(d, end);
	int up = dropped > 5 || (dropped == 5 && digit_at(d, end - 1) & 1);
	for (int i = end + 1; dropped == 5 && i < d->end; i++)
		if (d->digits[i] != 0)
			up = 1;
	d->end = end;
	multiply(d, 1, up);
}

/* Writes the digits up to the index unit, a point, and the fraction. */
static void put_number(struct printer *p, const char *sign, const struct decimal *d, int unit, int scientific)
{
	int first = d->first < unit ? d->first : unit;
	int has_point = p->precision > 0 || HAS(p, ALTERNATE);
	int exponent = POINT - 1 - unit, size = exponent < 0 ? -exponent : exponent;
	int length = unit - first + 1 + has_point + p->precision;
	int after = start_field(p, sign, scientific ? length + 4 + (size >= 100) : length);
	while (first <= unit)
		put(p, '0' + digit_at(d, first++));
	if (has_point)
		put(p, '.');
	for (int n = p->precision; n > 0; n--)
		put(p, '0' + digit_at(d, first++));
	if ((USES_e || USES_g) && scientific) {
		put(p, p->conversion >= 'a' ? 'e' : 'E');
		put(p, exponent < 0 ? '-' : '+');
		if (size >= 100)
			put(p, '0' + size / 100);
		put(p, '0' + size / 10 % 10);
		put(p, '0' + size % 10);
	}
	end_field(p, after);
}

static void put_shortest(struct printer *p, const char *sign, struct decimal *d)
{
	if (p->precision > 0)
		p->precision--; /* now the digits after the first */
	round_after(d, d->first, p->precision);
	int exponent = POINT - 1 - d->first;
	int scientific = exponent < -4 || exponent > p->precision;
	int unit = scientific ? d->first : POINT - 1;
	p->precision -= unit - d->first;
	while (!HAS(p, ALTERNATE) && p->precision > 0 && digit_at(d, unit + p->precision) == 0)
		p->precision--;
	put_number(p, sign, d, unit, scientific);
}

#ifdef __FLT_FINITE__
#define is_negative(x) ((x) < 0)
#else
/* Zeros and NaNs have signs too. The sign is the one bit of -0. */
static int is_negative(double x)
{
	union { double value; unsigned char bytes[sizeof x]; } number = {x}, sign = {-0.0};
	for (size_t i = 0; i < sizeof x; i++)
		if (number.bytes[i] & sign.bytes[i])
			return 1;
	return 0;
}

static void put_name(struct printer *p, const char *sign, const char *name)
{
	if (USES_zero)
		p->flags &= ~ZEROS;
	int after = start_field(p, sign, 3);
	for (; *name; name++)
		put(p, p->conversion >= 'a' ? *name : *name - 'a' + 'A');
	end_field(p, after);
}
#endif

static void put_double(struct printer *p, double x)
{
	const char *sign = is_negative(x) ? "-" : PLUS_SIGN(p);
#ifndef __FLT_FINITE__
	if (x - x != 0) {
		put_name(p, sign, x == x ? "inf" : "nan");
		return;
	}
#endif
	struct decimal d;
	expand(&d, x < 0 ? -x : x);
	if (p->precision < 0)
		p->precision = 6;
	char c = p->conversion;
	if (USES_f && (c == 'f' || c == 'F')) {
		round_after(&d, POINT - 1, p->precision);
		put_number(p, sign, &d, POINT - 1, 0);
	} else if (USES_e && (c == 'e' || c == 'E')) {
		round_after(&d, d.first, p->precision);
		put_number(p, sign, &d, d.first, 1);
	} else if (USES_g) {
		put_shortest(p, sign, &d);
	}
}
