/* What a program from Csmith expects: a checksum, and arithmetic that is defined
   for all operands. Nothing here depends on the width of int. */
#include <stdint.h>

int putchar(int c);

static uint32_t checksum;

static void put_hex(uint32_t n)
{
	for (int shift = 28; shift >= 0; shift -= 4)
		putchar("0123456789abcdef"[n >> shift & 15]);
	putchar('\n');
}

/* Define SHOW_VALUES to see which variable differs. */
#ifdef SHOW_VALUES
static void show(const char *name, uint32_t value)
{
	while (*name)
		putchar(*name++);
	putchar(' ');
	put_hex(value);
}
#define transparent_crc(value, name, flag) (show(name, value), mix(value))
#else
#define transparent_crc(value, name, flag) mix(value)
#endif

/* Each step is one to one, so a single wrong value always shows. */
static void mix32(uint32_t value)
{
	checksum = (checksum ^ value) * 16777619;
	checksum ^= checksum >> 15;
}

#ifdef NO_LONGLONG
#define mix mix32
#else
static void mix(uint64_t value)
{
	mix32(value);
	mix32(value >> 32);
}
#endif

/* Most values never reach a variable, so those that reach an operation below are
   summed too. A sum does not depend on the order of evaluation. */
static uint32_t operands;

static void observe(uint32_t a, uint32_t b)
{
	operands += (a << 1) + a + b;
}

#define platform_main_begin()
#define crc32_gentab()
#define platform_main_end(crc, flag) (put_hex(checksum), put_hex(operands))
#define printf(...) ((void)0)

/* U is the unsigned type as wide as T; 1U keeps it from being promoted to int. */
#define WRAPPING(T, U, s) \
	static T safe_unary_minus_func_##T##_##s(T a) { observe(a, 0); return -(1U * (U)a); } \
	static T safe_add_func_##T##_##s##_##s(T a, T b) { observe(a, b); return 1U * (U)a + (U)b; } \
	static T safe_sub_func_##T##_##s##_##s(T a, T b) { observe(a, b); return 1U * (U)a - (U)b; } \
	static T safe_mul_func_##T##_##s##_##s(T a, T b) { observe(a, b); return 1U * (U)a * (U)b; }

#define DIVISIONS(T, s, undefined) \
	static T safe_div_func_##T##_##s##_##s(T a, T b) { observe(a, b); return undefined ? a : a / b; } \
	static T safe_mod_func_##T##_##s##_##s(T a, T b) { observe(a, b); return undefined ? a : a % b; }

#define SHIFTS(T, U, s, Count, c) \
	static T safe_lshift_func_##T##_##s##_##c(T a, Count n) { observe(a, n); return 1U * (U)a << (n & (8 * sizeof a - 1)); } \
	static T safe_rshift_func_##T##_##s##_##c(T a, Count n) { observe(a, n); return a >> (n & (8 * sizeof a - 1)); }

#define ARITHMETIC(S, U, least) \
	WRAPPING(S, U, s) \
	WRAPPING(U, U, u) \
	DIVISIONS(S, s, b == 0 || (a == least && b == -1)) \
	DIVISIONS(U, u, b == 0) \
	SHIFTS(S, U, s, int32_t, s) \
	SHIFTS(S, U, s, uint32_t, u) \
	SHIFTS(U, U, u, int32_t, s) \
	SHIFTS(U, U, u, uint32_t, u)

ARITHMETIC(int8_t, uint8_t, INT8_MIN)
ARITHMETIC(int16_t, uint16_t, INT16_MIN)
ARITHMETIC(int32_t, uint32_t, INT32_MIN)
#ifndef NO_LONGLONG
ARITHMETIC(int64_t, uint64_t, INT64_MIN)
#endif
