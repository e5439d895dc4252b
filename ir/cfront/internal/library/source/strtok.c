#include <string.h>

char *strtok(char *s, const char *separators)
{
	static char *rest = "";
	if (!s)
		s = rest;
	s += strspn(s, separators);
	rest = s + strcspn(s, separators);
	if (rest == s)
		return NULL;
	if (*rest)
		*rest++ = 0;
	return s;
}
