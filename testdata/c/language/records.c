/* Structures and unions: copied, passed, returned and nested. */
#include <stddef.h>
#include "show.h"

struct point { short x, y; };
struct big { char name[11]; long values[9]; struct point at; };
struct odd { char bytes[7]; };
union either { unsigned char bytes[2]; unsigned short word; struct point p; };
struct list { struct list *next; int count; short items[]; };
struct tagged { char kind; union { short small; struct { char low, high; }; }; };

static struct point origin = {1, 2};

static struct point swap(struct point p) { return (struct point){p.y, p.x}; }
static struct point again(struct point p) { return swap(swap(p)); }
static struct odd letters(void) { struct odd o = {"abcdef"}; return o; }
static int spoil(void) { origin.x = 99; return 0; }
static int first(struct point p, int n) { return p.x + n; }

static struct big grow(struct big b, int by)
{
	for (int i = 0; i < 9; i++)
		b.values[i] += by;
	return by > 1 ? grow(b, by - 1) : b;
}

int main(void)
{
	struct point a = {3, 4}, b = a, row[3] = {{5, 6}, {7, 8}}, *p = row;
	struct big big = {"eleven", {1, 2, 3}, {9, 10}}, bigger = grow(big, 3);
	struct point (*function)(struct point) = swap;
	union either e = {{1, 2}}, f;
	static union { struct list list; char room[64]; } pool;
	struct tagged t = {.kind = 1, .high = 7};
	a = swap(a);
	SHOW(a.x * 10 + a.y);
	SHOW(b.x * 10 + b.y);
	SHOW(again(a).x + function(a).x * 10);
	SHOW(big.values[2] * 100 + bigger.values[2] * 10 + bigger.values[8]);
	text(bigger.name);
	text(letters().bytes);
	SHOW(letters().bytes[2]);
	row[2] = *p++;
	*p++ = row[0] = b;
	SHOW(row[0].x + row[1].y * 10 + p->x * 100);
	SHOW((a.x ? a : b).y);
	SHOW((a = b).x);
	SHOW((b.x++, b).x);
	SHOW(first(origin = b, spoil()));
	big.at = swap(big.at);
	SHOW(big.at.x);
	f = e;
	SHOW(f.word);
	pool.list.items[3] = 12;
	SHOW(pool.list.items[3] + (sizeof pool.list < offsetof(struct list, items[4])));
	SHOW(t.small + t.kind);
	SHOW(sizeof(struct odd) * 10 + offsetof(struct point, y));
	SHOW(&row[2] - &row[0] + (p - row) * 10 + (&bigger + 1 - &bigger));
	{
		struct point;
		struct point { char only; } inner = {5};
		SHOW(sizeof inner + inner.only);
	}
	return 0;
}
