#include <internal/parse.h>
#include <limits.h>
#include <stdlib.h>

unsigned long strtoul(const char *s, char **end, int base)
{
	return __parse_integer(s, end, base, ULONG_MAX, 0);
}
