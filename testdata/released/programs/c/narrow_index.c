/* VAX index mode scales by the size of the operand, not of the array element. */
#include "show.h"

int16_t words[] = { 0x1122, 0x3344, 0x5566 };
int32_t longs[] = { 0x01020304L, 0x05060708L };
int i = 1;

int main(void)
{
	char c = words[i + 1];
	int16_t w = longs[i];
	show(c);
	show(w);
	return 0;
}
