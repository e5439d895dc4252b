/* long long, on the targets that have it. */
#include "show.h"

#define SHOW64(e) (SHOW_UNSIGNED((unsigned long long)(e) >> 32), SHOW_UNSIGNED((unsigned long long)(e) & 0xffffffff))

static long long table[] = {1LL << 40, -5, 0x123456789abcdef0};
static struct { unsigned long long low : 20, high : 40; } bits = {5, 0xfedcba9876};

static int kind(long long n)
{
	switch (n) {
	case 1LL << 40: return 1;
	case -6: case -5: case -4: case -3: return 2;
	}
	return 0;
}

int main(void)
{
	unsigned long long top = 0xffffff0000000000;
	double d = top;
	SHOW64(table[0] * table[1] + table[2] / 1000);
	SHOW64(top % 1000003 + (top >> 50));
	SHOW64(table[1] >> 1);
	SHOW64(d);
	SHOW64((float)top);
	SHOW(kind(table[0]) * 100 + kind(table[1]) * 10 + kind(0));
	bits.low--;
	SHOW64(bits.high);
	SHOW(bits.low + (4294967296 > -1));
	return 0;
}
