/* Both machines divide signed only; operands with the top bit set need more. */
#include "show.h"

uint16_t a = 60000u, b = 40000u, one = 1;
uint32_t x = 4000000000UL, y = 3000000000UL;
int32_t big = 80000L, two = 2;

int main(void)
{
	uint32_t q = x / y, r = x % y, half = big / two;
	show(a / one);
	show(a / b);
	show(a % b);
	show32(q);
	show32(r);
	show32(half);
	return 0;
}
