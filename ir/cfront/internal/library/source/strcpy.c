#include <string.h>

char *strcpy(char *to, const char *from)
{
	char *t = to;
	while ((*t++ = *from++) != 0)
		continue;
	return to;
}
