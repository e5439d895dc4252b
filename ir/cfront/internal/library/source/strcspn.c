#include <string.h>

size_t strcspn(const char *s, const char *set)
{
	size_t n = 0;
	while (!strchr(set, s[n])) /* which finds the final zero too */
		n++;
	return n;
}
