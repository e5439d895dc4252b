/* A 32-bit product built from signed 16-bit multiplies. */
#include "show.h"

uint32_t a = 0x8000u, b = 0x1ffffUL;

int main(void)
{
	uint32_t square = a * a, mixed = a * b;
	show32(square);
	show32(mixed);
	return 0;
}
