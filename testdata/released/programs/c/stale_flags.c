/* Flags left by an addition hold its carry and overflow; those of a test against zero do not. */
#include "show.h"

uint16_t i = 1, j = 0x8000u, top = 0xffffu;
uint32_t k = 1, l = 0x80000000UL;

int main(void)
{
	int16_t d = j - i;
	int32_t e;
	show(d < 0 ? 1 : 2);
	e = l - k;
	show(e < 0 ? 1 : 2);
	top += 2;
	show(top > 0 ? 1 : 2);
	return 0;
}
