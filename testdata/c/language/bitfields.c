/* Bit fields: signs, promotion, neighbours, layout and initial data. */
#include <stdint.h>
#include "show.h"

enum colour { RED, GREEN, BLUE };
struct flags { unsigned a : 1; int b : 3; unsigned : 2, c : 9; _Bool d : 1; enum colour e : 2; };
struct wide { uint32_t low : 5, middle : 22; int32_t top : 5; int32_t all : 32; };
union view { struct { char c; uint16_t x : 4, y : 9; uint8_t : 0, z : 7; } s; unsigned char bytes[6]; };

static struct flags global = {1, -2, 300, 5, BLUE};
static struct wide wide = {.middle = 0x312345, .top = -7, .all = -100000};
static union view view = {{'a', 9, 0x155, 100}};

static int meddle(void) { global.a = 0; return 3; }

int main(void)
{
	struct flags f = {.c = 511, .b = 3}, *p = &f;
	int n = 13;
	SHOW(global.a + global.b * 10 + global.c * 100L + global.d + global.e);
	SHOW(f.b++);
	SHOW(f.b);
	SHOW(++f.c);
	SHOW(f.c - 1 < 0);
	SHOW(p->b = n);
	SHOW(p->c = -n);
	SHOW(p->d = n - 1);
	SHOW(p++->c /= -2);
	SHOW(f.a + f.b + f.c + f.d + f.e);
	global.b = meddle();
	SHOW(global.a * 10 + global.b);
	SHOW(wide.middle);
	wide.low = n + 32;
	wide.middle += 0x1fffff;
	wide.top ^= n;
	wide.all--;
	SHOW(wide.low);
	SHOW(wide.middle);
	SHOW(wide.top);
	SHOW(wide.all);
	view.s.y += n;
	SHOW(sizeof view.s);
	for (n = 0; n < 6; n++)
		SHOW(view.bytes[n]);
	return 0;
}
