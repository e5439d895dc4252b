/* The low word of a 32-bit value compares unsigned, and a borrow must reach the high word. */
#include "show.h"

int32_t a = 0x8000L, b = 1, zero = 0;

int main(void)
{
	show(a > b);
	show(-a < -b);
	zero--;
	show32(zero);
	return 0;
}
