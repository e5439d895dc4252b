/* Side effects: each happens once, and by the next sequence point. */
#include "show.h"

int global, table[6] = {1, 2, 3, 4, 5, 6}, calls;
volatile int port;

static int same(int n) { return n; }
static int peek(int n) { return global * 10 + n; }
static int bump(void) { return global += 100, 1; }
static int next(void) { return calls++; }
static int advance(int **p) { return *(*p)++; }
static int twice(volatile int n) { return n + n; }

int main(void)
{
	int i = 1, j, k, *p = table, *q = table + 3;
	signed char c = 127;
	unsigned char u = 255;
	_Bool b = 0;
	i = same(i++);
	SHOW(i);
	i = j = 3;
	i = j ? same(i++) : 0;
	SHOW(i);
	global = 4;
	SHOW(peek(global++));
	global += bump();
	SHOW(global);
	SHOW((global = 7) + 0 * bump());
	table[next()] += 10;
	table[next()]++;
	SHOW(table[0] * 100 + table[1] * 10 + calls);
	j = global = i++;
	SHOW(j * 100 + global * 10 + i);
	SHOW(i++ && i == 5);
	SHOW(i-- ? i : -1);
	SHOW((i++, i++, i));
	*p++ = *q++;
	*p++ += *q--;
	SHOW((*p++ = *--q) + 1);
	SHOW(table[0] + table[1] + table[2] + (p - q));
	k = advance(&p);
	SHOW(k * 10 + (p - table));
	i = 0;
	table[i++] = j ? 8 : 9;
	SHOW(table[0] * 10 + i);
	SHOW(c++);
	SHOW(c);
	SHOW(++u);
	SHOW(u -= 1);
	SHOW(c = 300);
	SHOW(u /= -1);
	SHOW(b++);
	SHOW(++b);
	SHOW(b--);
	SHOW(--b);
	SHOW(b = 256);
	SHOW((_Bool)p + !p + !!i);
	SHOW(0 && next());
	SHOW(next() && 0);
	SHOW(1 || next());
	i > 5 || next(), i < 5 ? (void)next() : (void)0;
	-next(), (void)table[next() & 1], sizeof next();
	SHOW(calls);
	port = 5;
	port;
	SHOW(port++);
	SHOW(port *= twice(2));
	switch (i++) {
	case 1: SHOW(i);
	}
	return 0;
}
