#include <string.h>

char *strncat(char *to, const char *from, size_t n)
{
	char *t = to + strlen(to);
	for (; n != 0 && *from; n--)
		*t++ = *from++;
	*t = 0;
	return to;
}
