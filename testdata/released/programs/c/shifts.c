/* Logical shifts on machines that shift arithmetically, counts of zero included. */
#include "show.h"

int16_t minus = -2;
uint16_t odd = 0x8001u;
uint32_t wide = 0x80000001UL;
int counts[] = { 0, 1, 15 };

int main(void)
{
	int i;
	uint32_t r;
	show((uint16_t)minus >> 1);
	for (i = 0; i < 3; i++) {
		show(odd >> counts[i]);
		r = wide >> counts[i];
		show32(r);
	}
	return 0;
}
