#include <string.h>

int memcmp(const void *a, const void *b, size_t n)
{
	for (const unsigned char *p = a, *q = b; n != 0; n--, p++, q++)
		if (*p != *q)
			return *p - *q;
	return 0;
}
