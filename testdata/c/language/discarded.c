/* What is evaluated although its value is not needed, and what is not evaluated at all. */
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

static int note(int n) { printf(" %d", n); return n; }
static void title(const char *text) { printf("\n%s:", text); }

static int first(int n, int row[note(n)], int other[static note(n + 1)], void (*f)(int a[note(99)])) { return row[0]; }
static int stepped(int n, int row[const n++]) { return n; }
int only_declared(int row[note(99)]);

struct empty {};
struct mixed { struct empty a; int b; struct empty c; struct { int d; } e; };
static struct empty nothing;
static struct empty make(int n) { note(n); return nothing; }
static struct empty *find(int n) { note(n); return &nothing; }
static void take(struct empty e) {}
static struct mixed whole(int n) { struct mixed m = {.b = note(n)}; return m; }

static void list(int n, ...)
{
	va_list lists[2];
	va_start(lists[note(0)], n);
	va_arg(lists[0], int);
	(void)va_arg(lists[note(0)], int);
	va_copy(lists[note(1)], lists[0]);
	note(va_arg(lists[1], int));
	va_end(lists[note(1)]);
	va_end(lists[note(0)]);
}

static void passed_on(void) { return (void)note(3); }

int main(void)
{
	int row[3] = {7, 8, 9}, i = 0, n;

	printf("parameters:");
	note(first(2, row, row, 0)), note(stepped(2, row));

	title("operators");
	(void)note(1), (void)(long)-note(2), passed_on();
	n = note(4) * 0, n += note(5) & 0, n += 0 / note(6), n += note(7) % 1, n += (note(8) | -1) + 1, n += 0 << note(9);
	n += note(10) && 0, n += !(note(11) || 1), n += note(12) ? 0 : 0, n += (unsigned)note(13) < 0, n += (note(14), 0);
	row[note(0)], &row[note(1)], note(15) == 1, !note(16), whole(17).b, (int[]){note(18)}, (struct mixed){.b = note(19)}.b;
	n += !&row[note(2)], n += &nothing + note(0) != &nothing;
	switch (note(20)) {}
	if (note(21)) {}
	for (note(22); !note(23);) {}
	note(n);

	title("never");
	n = (0 && note(99)) + (1 || note(99)) + (1 ? 0 : note(99)) + (sizeof note(99) > 0) + (sizeof row[i++] > 0);
	{ __typeof__(note(99)) same = n + i; note(same); }

	title("initialisers");
	{
		int twice[2] = {[0] = note(99), [0] = 1};
		struct empty e = make(1);
		struct mixed m = {.b = 5, .a = make(2)}, k = {.c = make(3), .e = {6}};
		note(twice[0] + m.b + k.e.d);
	}

	title("empty");
	*find(1) = nothing, nothing = *find(2), nothing = make(3), take(make(4)), take(*find(5)), *find(6);

	title("built in");
	note(__builtin_expect(i, note(1)));
	note(offsetof(struct { char a[4]; }, a[note(2)]));
	list(0, 5, 6, 7);
	puts("");
	return 0;
}
