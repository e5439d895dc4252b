/* Initialisers, static and automatic: braces left out, designators, strings and addresses. */
#include <stddef.h>
#include "show.h"

struct pair { short a, b; };
struct outer { char tag[4]; struct pair pairs[2]; union { short s; char c[2]; } u; };

static int one(void) { return 1; }
static int two(void) { return 2; }

int tentative, tentative, tentative = 5;
extern short later[];
short grid[][3] = {1, 2, 3, {4}, 5, [3][1] = 6, 7};
short later[] = {[4] = 1, [1] = 2, 3, [1] = 4};
short lone[];
short *inside = &grid[1][0] + 1, *literal = (short[]){8, 9};
const char *words[] = {"ab" "cd", "\x41" "1\1012\n" + 1, NULL}, exact[3] = "xyz", braced[] = {"pq"};
wchar_t wide[] = L"a\x123" "b";
int (*const functions[])(void) = {one, &two, *one};
struct outer outer = {"ab", 1, 2, 3, 4, 5}, chosen = {.pairs[1].a = 6, 7, .u.s = 0x102, .u.c[1] = 3, .pairs[0] = {1, 2}, .pairs[0] = {8}};
struct self { struct self *me; char *name; } self = {&self, outer.tag + 1};
enum { A = -1, B, C = B + 5, D, E = sizeof(char[D]) };

static void dump(const void *start, size_t size)
{
	for (const unsigned char *p = start; size--; p++) {
		digits(*p);
		putchar(size ? ' ' : '\n');
	}
}

static void automatic(short n)
{
	struct pair p = {n, n + 1};
	struct outer o = {.pairs = {p, [1].b = n}, .tag = "z", .pairs[1].a = 9};
	short few[7] = {n, [5] = 2}, many[14] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, scalar = {n};
	char string[20] = "a longer string", tiny[3] = "k";
	dump(&o, sizeof o);
	dump(few, sizeof few);
	dump(many, sizeof many);
	dump(string, sizeof string);
	dump(tiny, sizeof tiny);
	many[12] = string[18] = few[6] = scalar;
	for (int i = 0; i < 2; i++) {
		short *fresh = (short[3]){i, n};
		fresh[2] += 5;
		dump(fresh, 3 * sizeof *fresh);
	}
	SHOW(++(int){n});
}

int main(void)
{
	dump(grid, sizeof grid);
	dump(later, sizeof later);
	dump(&outer, sizeof outer);
	dump(&chosen, sizeof chosen);
	dump(exact, sizeof exact);
	dump(braced, sizeof braced);
	text(words[0]);
	text(words[1]);
	SHOW(!words[2] + tentative + lone[0] + *inside + literal[1]);
	SHOW(wide[1] + wide[2] + sizeof wide / sizeof *wide + L'x');
	SHOW(functions[0]() + functions[1]() * 10 + (**functions[2])() * 100);
	SHOW(*self.me->me->name);
	SHOW(A + B + C + D + E);
	SHOW((signed char)'\377' + '\\' + '\'' + 'ab');
	automatic(3);
	automatic(4);
	return 0;
}
