#include <stdlib.h>

typedef int comparison(const void *, const void *);

static void swap(char *a, char *b, size_t size)
{
	for (; size != 0; size--) {
		char c = *a;
		*a++ = *b;
		*b++ = c;
	}
}

/* Moves an element down a heap of count elements until neither child is greater. */
static void sift(char *heap, size_t parent, size_t count, size_t size, comparison *compare)
{
	while (parent < count / 2) {
		size_t child = 2 * parent + 1;
		char *above = heap + parent * size, *below = heap + child * size;
		if (child + 1 < count && compare(below, below + size) < 0) {
			child++;
			below += size;
		}
		if (compare(above, below) >= 0)
			return;
		swap(above, below, size);
		parent = child;
	}
}

/* Heapsort: it is never quadratic, and needs no stack. */
void qsort(void *base, size_t count, size_t size, comparison *compare)
{
	for (size_t i = count / 2; i != 0; i--)
		sift(base, i - 1, count, size, compare);
	while (count > 1) {
		count--;
		swap(base, (char *)base + count * size, size);
		sift(base, 0, count, size, compare);
	}
}
