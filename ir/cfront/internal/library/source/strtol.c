#include <internal/parse.h>
#include <limits.h>
#include <stdlib.h>

long strtol(const char *s, char **end, int base)
{
	return __parse_integer(s, end, base, LONG_MAX, 1);
}
