/* Compiled twice, with ME and YOU exchanged: each copy calls the other's functions, which print what arrived. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define JOIN(side, name) side##_##name
#define NAME(side, name) JOIN(side, name)
#define MY(name) NAME(ME, name)
#define YOUR(name) NAME(YOU, name)

/* In main.c. */
int misalignment(int count, ...);
extern volatile long long numbers[14];
extern volatile double fractions[14];

/* Results that have to be narrowed, and arguments that have to be widened. */
#define CONVERSIONS(type, name) \
	type YOUR(to_##name)(long long); long long YOUR(from_##name)(type); \
	type MY(to_##name)(long long n) { return (type)(n + 1); } \
	long long MY(from_##name)(type n) { return n; } \
	static void convert_##name(long long n) \
	{ \
		printf(#type " %lld %lld %d\n", (long long)YOUR(to_##name)(n), YOUR(from_##name)((type)n), YOUR(to_##name)(n) == (type)(n + 1)); \
	}
CONVERSIONS(signed char, schar)
CONVERSIONS(unsigned char, uchar)
CONVERSIONS(short, short)
CONVERSIONS(unsigned short, ushort)
CONVERSIONS(int, int)
CONVERSIONS(unsigned, unsigned)
CONVERSIONS(_Bool, bool)
CONVERSIONS(float, float)
CONVERSIONS(double, double)

#define BOTH(result, name, parameters) result YOUR(name) parameters; result MY(name) parameters

BOTH(const char *, integers, (signed char a, unsigned char b, short c, unsigned short d, int e, unsigned f, long long g,
	const char *h, signed char i, unsigned char j, short k, unsigned short l, int m, unsigned n, long long o, const char *p))
{
	printf("integers %d %d %d %d %d %u %lld %s", a, b, c, d, e, f, g, h);
	printf(" %lld %lld %lld %lld %lld %lld %lld %s\n", (long long)i, (long long)j, (long long)k, (long long)l, (long long)m, (long long)n, o, p);
	return p + 1;
}

BOTH(float, floats, (float a, double b, float c, double d, float e, double f, float g, double h, float i, double j,
	float k, double l, float m, double n, float o, double p, float q, double r, float s))
{
	printf("floats %g %g %g %g %g %g %g %g %g %g %g %g %g %g %g %g %g %g %g\n",
		a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s);
	return a - s;
}

BOTH(double, mixed, (int a, double b, long long c, float d, char *e, double f, short g, float h, double i, double j, double k,
	float l, float m, double n, int o, long long p, int q, double r, int s, float t, long long u))
{
	printf("mixed %d %g %lld %g %s %g %d %g %g %g %g %g %g %g %d %lld %d %g %d %g %lld\n",
		a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u);
	return n * u;
}

BOTH(double, variadic, (double first, const char *kinds, ...))
{
	va_list list;
	va_start(list, kinds);
	printf("variadic %g", first);
	for (; *kinds; kinds++)
		switch (*kinds) {
		case 'i': printf(" %d", va_arg(list, int)); break;
		case 'l': printf(" %lld", va_arg(list, long long)); break;
		case 's': printf(" %s", va_arg(list, char *)); break;
		case 'd': printf(" %g", first = va_arg(list, double)); break;
		}
	va_end(list);
	putchar('\n');
	return first;
}

BOTH(long long, late_variadic, (int a, int b, int c, int d, int e, int f, int g, int h, int i, ...))
{
	va_list list;
	va_start(list, i);
	long long n = va_arg(list, long long);
	printf("late %d %lld %g\n", a + b + c + d + e + f + g + h - i, n, va_arg(list, double));
	va_end(list);
	return n;
}

/* More values live across a call than any convention has registers to preserve. */
#define EACH(f) f(0) f(1) f(2) f(3) f(4) f(5) f(6) f(7) f(8) f(9) f(10) f(11) f(12) f(13)
#define TAKE(i) long long n##i = numbers[i] + depth; double x##i = fractions[i] * depth;
#define STIR(i) sum = sum * 3 % 1000003 + n##i + (long long)(x##i * 8);
BOTH(long long, pressure, (int depth))
{
	EACH(TAKE)
	long long sum = depth > 1 ? YOUR(pressure)(depth - 1) : 0;
	EACH(STIR)
	return sum;
}

/* Frames and outgoing arguments of odd sizes. */
#define FRAME(size, ...) \
	static int frame_##size(void) { volatile char room[size]; room[0] = 0; return misalignment(__VA_ARGS__) + room[0]; }
FRAME(1, 0)
FRAME(9, 6, 1, 2, 3, 4, 5, 6)
FRAME(20, 7, 1, 2, 3, 4, 5, 6, 7)
FRAME(5000, 8, 1, 2, 3, 4, 5, 6, 7, 8)

BOTH(int, descending, (const void *a, const void *b)) { return *(const int *)b - *(const int *)a; }

typedef int Printer(const char *);
BOTH(Printer *, address_of_puts, (void)) { return puts; }

struct record { char c; double d; short s; long long l; float f; unsigned bits : 3, more : 9; };
BOTH(void, fill, (struct record *r)) { *r = (struct record){'r', 2.5, -3, 1LL << 40, 0.75f, 5, 300}; }

char MY(flag) = 1;
int MY(table)[8] = {3, 1, 4, 1, 5, 9, 2, 6};
double MY(ratio) = 1.5;
extern int YOUR(table)[8];
extern double YOUR(ratio);
static int *inside = &YOUR(table)[5];
static Printer *say = puts;

/* The C library's own variables. */
extern int opterr;

static void share_data(void)
{
	int sum = 0;
	for (int i = 0; i < 8; i++)
		sum += YOUR(table)[i];
	YOUR(ratio) *= 3;
	opterr += 20;
	fprintf(stdout, "data %d %d %g %g %d\n", sum, *inside, MY(ratio), YOUR(ratio), opterr);

	struct record r;
	YOUR(fill)(&r);
	printf("record %c %g %d %lld %g %d %d\n", r.c, r.d, r.s, r.l, r.f, r.bits, r.more);
}

static void call_back(void)
{
	int list[] = {2, 7, -1, 8, 3};
	qsort(list, 5, sizeof *list, YOUR(descending));
	printf("sorted %d %d %d %d %d\n", list[0], list[1], list[2], list[3], list[4]);
	YOUR(address_of_puts)()(YOUR(address_of_puts)() == puts && say == puts ? "one puts" : "two addresses for puts");
	int (*volatile print)(const char *, ...) = printf;
	print("through a pointer %.3f %d\n", 0.125, 7);
}

void MY(calls)(void)
{
	static const long long edges[] = {-1, 0x7f, 0x1234567889abcdef};
	for (int i = 0; i < 3; i++) {
		convert_schar(edges[i]), convert_uchar(edges[i]), convert_short(edges[i]), convert_ushort(edges[i]);
		convert_int(edges[i]), convert_unsigned(edges[i]), convert_bool(edges[i]);
		convert_float(edges[i]), convert_double(edges[i]);
	}
	puts(YOUR(integers)(-1, 254, -3, 65532, -5, 4294967290u, -7LL << 33, "h", -9, 246, -11, 65524, -13, 4294967282u, 15LL << 40, "pointer"));
	printf("%g\n", YOUR(floats)(1.5f, 2.5, 3.5f, 4.5, 5.5f, 6.5, 7.5f, 8.5, 9.5f, 10.5, 11.5f, 12.5, 13.5f, 14.5, 15.5f, 16.5, 17.5f, 18.5, 19.25f));
	printf("%g\n", YOUR(mixed)(-1, 2.5, 3LL << 32, 4.5f, "e", 6.5, -7, 8.5f, 9.5, 10.5, 11.5, 12.5f, 13.5f, 14.5, -15, 16, -17, 18.5, -19, 20.5f, 21));
	printf("%g\n", YOUR(variadic)(0.5, ""));
	printf("%g\n", YOUR(variadic)(0.5, "idlsddidddlddidsd", -1, 2.5, 3LL << 32, "s", 5.5f, 6.5, 7, 8.5, 9.5, 10.5, -11LL, 12.5, 13.5, 14, 15.5, "t", 17.5));
	printf("%lld\n", YOUR(late_variadic)(1, 2, 3, 4, 5, 6, 7, 8, 9, -10LL, 11.5));
	printf("pressure %lld\n", YOUR(pressure)(4));
	printf("misaligned by %d %d %d %d\n", frame_1(), frame_9(), frame_20(), frame_5000());
	share_data();
	call_back();
}
