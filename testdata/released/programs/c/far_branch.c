/* A loop body beyond the reach of the short branches and of sob. */
#include "show.h"

#define X4(s) s s s s
uint16_t a = 1, b = 2;

int main(void)
{
	int n = 3;
	do {
		if (n != 2) {
			X4(X4(X4(a += b; b ^= a;)))
		}
	} while (--n);
	show(a);
	show(b);
	return 0;
}
