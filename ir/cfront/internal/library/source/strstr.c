#include <string.h>

char *strstr(const char *s, const char *part)
{
	size_t n = strlen(part);
	for (; strncmp(s, part, n) != 0; s++)
		if (!*s)
			return NULL;
	return (char *)s;
}
