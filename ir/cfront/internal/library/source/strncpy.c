#include <string.h>

char *strncpy(char *to, const char *from, size_t n)
{
	for (char *t = to; n != 0; n--)
		if ((*t++ = *from) != 0)
			from++;
	return to;
}
