/* Integer types, conversions and constants, worked out both by the compiler and at run time. */
#include <limits.h>
#include <stdint.h>
#include "show.h"

#define BOTH(type, x, op, y) \
	do { volatile type left = x, right = y; SHOW((type)((type)(x) op (type)(y))); SHOW((type)(left op right)); } while (0)

typedef char exactly_one[sizeof(int32_t) == 4 && (uint8_t)-1 == 255 && -1 >> 1 == -1 ? 1 : -1];
_Static_assert(sizeof 'a' == sizeof(int) && sizeof(1 ? (char)1 : (char)2) == sizeof(int), "promotion");

int main(void)
{
	unsigned short most = USHRT_MAX;
	unsigned char bytes[300] = {[299] = 7, [0] = 3}, index = 255;
	short grid[4][3] = {[2][1] = 5}, *p = &grid[3][0];
	unsigned back = 2;
	int minus = -2;
	BOTH(int16_t, -7, /, 2);
	BOTH(int16_t, -7, %, 2);
	BOTH(uint16_t, 65000, /, 7);
	BOTH(uint16_t, 65000, >>, 3);
	BOTH(uint16_t, 65000, >, 3);
	BOTH(int32_t, -100000, >>, 4);
	BOTH(int32_t, -100000, *, 77);
	BOTH(uint32_t, 4000000000u, %, 100003);
	BOTH(uint32_t, 4000000000u, <, 1);
	BOTH(int8_t, -128, ^, 0x55);
	BOTH(uint8_t, 200, <<, 1);
	SHOW((most > -1) == (sizeof(short) < sizeof(int)));
	SHOW((-1L < 1u) == (sizeof(int) < sizeof(long)));
	SHOW((-0x8000 > 0) == (INT_MAX == 32767));
	SHOW(-32768 < 0);
	SHOW(-1 < 1u);
	SHOW(most / 2 + (long)most);
	SHOW((int32_t)(uint16_t)minus);
	SHOW((int32_t)(int8_t)(int32_t)index);
	SHOW_UNSIGNED((uint32_t)(int8_t)index);
	SHOW(017 + 0x1fUL + 10lu);
	SHOW(bytes[index + 44] + bytes[(uint8_t)(index + 1)]);
	SHOW(p[minus] + *(p - back) + (p - 1)[-1] + 1[grid[back]] + grid[minus + 4][back - 1]);
	SHOW(~minus + -minus + +minus + !minus);
	SHOW((minus < 0) + (minus < 0 == 0) + (3 > minus));
	return 0;
}
