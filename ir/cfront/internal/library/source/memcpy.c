#include <string.h>

void *memcpy(void *to, const void *from, size_t n)
{
	char *t = to;
	const char *f = from;
	for (; n != 0; n--)
		*t++ = *f++;
	return to;
}
