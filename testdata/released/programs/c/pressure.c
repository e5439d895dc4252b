/* More live values than registers, across calls and divisions. */
#include "show.h"

int v[8] = { 3, 5, 7, 11, 13, 17, 19, 23 };

static int same(int x) { return x; }

#define L(i) (v[i] * v[7 - i] / same(i + 1))
#define P(i, j) ((L(i) - L(j)) ^ (L(j) + v[i]))

int main(void)
{
	show(((P(0, 1) + P(2, 3)) ^ (P(4, 5) - P(6, 7))) - ((P(7, 0) | P(5, 2)) & (P(3, 4) + P(1, 6))));
	return 0;
}
