/* Floating types, with values that IEEE and DEC formats both hold exactly. */
#include <stdarg.h>
#include <stdint.h>
#include "show.h"

struct mixed { char c; float f; double d; };
static struct mixed global = {1, 1.5f, -0x1.8p3};
static long double table[] = {1, 2.5e2, 3 / 4.0, (int)2.9};

static float half(float x) { return x / 2; }
static double old(f, n) float f; { return f * n; }

static double sum(int count, ...)
{
	va_list list;
	double total = 0;
	va_start(list, count);
	while (count--)
		total += va_arg(list, double);
	va_end(list);
	return total;
}

int main(void)
{
	uint32_t big = 0xfffffe00, odd = 0x80000081;
	uint16_t word = 65000;
	signed char c = -5;
	double d = big, zero = 0;
	float f = big;
	struct mixed copy = global;
	SHOW(d / 1024);
	SHOW(f / 1024);
	SHOW_UNSIGNED((uint32_t)d);
	SHOW_UNSIGNED((uint32_t)f);
	SHOW_UNSIGNED((uint32_t)(float)odd);
	SHOW_UNSIGNED((uint32_t)(double)odd);
	SHOW_UNSIGNED((uint32_t)(d / 4));
	SHOW((uint16_t)(word + 0.75));
	SHOW((unsigned char)(c * -40.5f));
	SHOW(c *= 1.5);
	SHOW(copy.f++ * 4 + copy.d);
	SHOW(--copy.f * 100);
	SHOW(half(5) * 10 + old(2.5f, 4));
	SHOW(sum(3, 1.5f, 2.25, 0.25));
	SHOW(table[0] + table[1] + table[2] * 4 + table[3]);
	SHOW(!zero + (zero ? 10 : 20) + (_Bool)copy.f * 100 + (d && 0.5));
	SHOW((copy.d < copy.f) + (copy.d >= -12) * 10 + (-copy.d != 12) * 100);
	SHOW(sizeof(f + 1) * 10 + sizeof(f + 1.0));
	return 0;
}
