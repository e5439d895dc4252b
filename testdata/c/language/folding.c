/* What is folded equals what is computed, in every format, and nothing is rounded twice. */
#include <float.h>
#include <stdio.h>

static void check(int line, int holds) { printf(holds ? "." : "\nline %d fails\n", line); }
#define CHECK(e) check(__LINE__, e)
#define SAME(T, a, op, b) { volatile T x = a, y = b; static T kept = (T)(a) op (T)(b); \
	CHECK((x op y) == ((T)(a) op (T)(b))); CHECK((x op y) == kept); }
#define ALL(T, a, b) SAME(T, a, +, b) SAME(T, a, -, b) SAME(T, a, *, b) SAME(T, a, /, b)

static void operators(void)
{
	ALL(double, 1, 3) ALL(double, 0.1, 0.7) ALL(double, 1e10, -3.3e-7) ALL(double, 1, 0.003)
	ALL(double, 1, DBL_EPSILON * 0.5) ALL(double, 1.5, DBL_EPSILON * 0.515625)
	ALL(float, 1, 3) ALL(float, 0.1, 0.7) ALL(float, 16777216, 1)
}

static void literals(void)
{
	volatile double one = 1, ten = 10, most = DBL_MAX;
	static const double tenths[] = {0.1, 0.2, -0.3};
	struct { char c; double d; } local = {1, 0.7};
	CHECK(one / ten == 0.1);
	CHECK(tenths[1] == 2 / ten && tenths[2] == -3 / ten && local.d == 7 / ten);
	CHECK(one + DBL_EPSILON == 1 + DBL_EPSILON && 1 + DBL_EPSILON > 1);
	for (int i = 0; i < DBL_MAX_EXP; i++)
		most /= 2;
	CHECK(most == 1 - DBL_EPSILON / 2);
	/* Each is within 2^-70 of a tie between two floats. */
	CHECK(1.00000005960464477539062500001f == 0x1.000002p0f);
	CHECK(1.00000017881393432617187499999f == 0x1.000002p0f);
	CHECK(0x1.0000010000000000001p0f == 0x1.000002p0f);
}

static void conversions(void)
{
	volatile unsigned long top = 0x80000181UL;
	CHECK((float)top == 0x1.000004p31f && (float)0x80000181UL == 0x1.000004p31f);
	CHECK((float)((1LL << 60) + (1LL << 36) + 1) == 0x1.000002p60f);
	CHECK((float)((1LL << 60) + (1LL << 36) - 1) == 0x1p60f);
	CHECK((float)((1ULL << 63) + (3ULL << 39) - 1) == 0x1.000002p63f);
#ifdef __SIZEOF_LONG_LONG__
	volatile long long wide = (1LL << 55) + 1;
	volatile double back = wide;
	CHECK(back == (double)((1LL << 55) + 1) && (long long)back == (long long)(double)((1LL << 55) + 1));
#else
	CHECK((long long)(double)((1LL << 55) + 1) == (1LL << 55) + (DBL_MANT_DIG > 55));
#endif
}

int main(void)
{
	operators();
	literals();
	conversions();
	puts("");
	return 0;
}
