/* Calls: old-style and implicit declarations, pointers, narrow values, inline and variable arguments. */
#include <stdarg.h>
#include "show.h"

struct pair { char a; long b; };
typedef int handler(int);

long old();
handler doubled;

static signed char narrow(int n) { return n; }
static unsigned short widen(unsigned char c, short s, _Bool b) { return c + s + b; }
static inline int square(int n) { return n * n; }
inline int cube(int n) { return n * n * n; }
extern int cube(int);
static handler *pick(int n) { return n ? doubled : square; }
static int apply(int f(int), int n, int row[n]) { return f(row[n - 1]); }
static __attribute__((noinline, unused)) int corner(int (*rows)[2]) { return rows[1][1]; }

static long total(const char *kinds, va_list list)
{
	long sum = 0;
	while (*kinds)
		switch (*kinds++) {
		case 'i': sum += va_arg(list, int); break;
		case 'l': sum += va_arg(list, long); break;
		case 's': sum += *va_arg(list, const char *); break;
		case 'p': sum += va_arg(list, struct pair).b; break;
		case 'f': sum += va_arg(list, handler *)(4); break;
		}
	return sum;
}

static long both(const char *kinds, ...)
{
	va_list list, copy;
	long sum;
	va_start(list, kinds);
	va_copy(copy, list);
	sum = total(kinds, list);
	sum += total(kinds, copy);
	va_end(copy);
	va_end(list);
	return sum;
}

main(argc, argv)
char **argv;
{
	int grid[2][2] = {1, 2, 3, 4};
	struct pair pair = {1, 70000};
	long (*unprototyped)() = old;
	SHOW(argv[argc] == 0);
	SHOW(old(300, 100000L, "a", 2));
	SHOW(unprototyped(1, 2L, "b", 3));
	SHOW(implicit(6));
	SHOW(narrow(200) + (long)widen(511, -1, 8));
	SHOW(cube(3) + pick(0)(5) + pick(1)(5));
	SHOW(apply(doubled, 2, grid[1]) + corner(grid));
	SHOW(both("ilspfi", (signed char)-3, 100000L, "A", pair, doubled, (unsigned char)200));
	SHOW(((int (*)(int))(void (*)(void))doubled)(21));
}

long old(c, l, s, n)
char c;
register char *s;
long l;
{
	return c + l + *s + n;
}

implicit(n) { return n + 1; }

int doubled(int n) { return 2 * n; }
