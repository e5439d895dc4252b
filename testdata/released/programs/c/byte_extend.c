/* A byte moved into a PDP-11 register is sign-extended; widening in place must keep the source. */
#include "show.h"

unsigned char u = 200;
signed char s = -56;

static int low_byte(int r) { r = (unsigned char)r; return r; }

int main(void)
{
	int wide = u;
	show(wide);
	show(s);
	show(low_byte(0x12f0));
	show(u == s);
	return 0;
}
