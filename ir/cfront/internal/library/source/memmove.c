#include <string.h>

void *memmove(void *to, const void *from, size_t n)
{
	char *t = to;
	const char *f = from;
	if (t < f) {
		for (; n != 0; n--)
			*t++ = *f++;
	} else {
		for (t += n, f += n; n != 0; n--)
			*--t = *--f;
	}
	return to;
}
