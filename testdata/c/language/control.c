/* Statements: loops, jumps into and out of blocks, and every shape of switch. */
#include "show.h"

static int dense(int n)
{
	switch (n) {
	case 10: return 1;
	case 11:
	case 12: n += 100;
	case 14: n += 5; break;
	default: return -1;
	case 15: n = 0;
	}
	return n;
}

static int sparse(long n)
{
	switch (n) {
	case -2000000000: return 1;
	case -5: return 2;
	case 0: case 1: case 2: case 3: case 4: return 3;
	case 100: return 4;
	case 1000: return 5;
	case 65536: return 6;
	case 65537: case 65538: case 65540: case 65541: return 7;
	case 2000000000: return 8;
	}
	return 0;
}

static int high(unsigned n)
{
	switch (n) {
	case 1: case 20: case 300: case 4000: return 1;
	case -1u: case -20u: case -300u: case -4000u: return 2;
	}
	return 0;
}

static void duff(char *to, const char *from, int count)
{
	int turns = (count + 3) / 4;
	switch (count % 4) {
	case 0: do { *to++ = *from++;
	case 3:      *to++ = *from++;
	case 2:      *to++ = *from++;
	case 1:      *to++ = *from++;
		} while (--turns > 0);
	}
}

static int counter(void)
{
	static int calls = 40;
	return ++calls;
}

static int tangle(int n)
{
	int steps = 0;
	if (n)
		goto inside;
	while (steps < 10) {
		steps += 2;
		if (0) {
inside:
			steps += 5;
		}
	}
	for (;;) {
		if (++steps & 1)
			continue;
		switch (steps % 3) {
			int unreached;
		case 0: unreached = steps; return unreached;
		case 1: continue;
		}
		steps++;
	}
}

int main(void)
{
	static const long probes[] = {-2000000000, -6, -5, 0, 4, 5, 100, 65536, 65539, 65541, 2000000000, 2000000001};
	char copy[12] = "";
	int sum = 0, n = 3;
	unsigned char small = 2;
	for (int i = 8; i < 18; i++)
		SHOW(dense(i));
	for (unsigned i = 0; i < sizeof probes / sizeof *probes; i++)
		SHOW(sparse(probes[i]));
	SHOW(high(300) * 100 + high(-300u) * 10 + high(-2u));
	duff(copy, "shift over", 7);
	text(copy);
	SHOW((counter(), counter()));
	SHOW(tangle(0));
	SHOW(tangle(1));
	for (int i = 5; i < 5; i++)
		sum = 1000;
	while (n--)
		sum += n;
	while (small--)
		sum += 10;
	for (n = 3; n-- > 0;)
		sum += 100;
	do
		if (++n == 2)
			break;
		else
			continue;
	while (sum++, 1);
	switch (n) {}
	switch (n) default: sum++;
	SHOW(sum);
	SHOW(small);
	text(__func__);
	putchar('\n');
}
