#include <string.h>

void *memset(void *s, int c, size_t n)
{
	unsigned char *p = s;
	for (; n != 0; n--)
		*p++ = c;
	return s;
}
