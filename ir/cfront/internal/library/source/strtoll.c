#include <internal/parse.h>
#include <limits.h>
#include <stdlib.h>

long long strtoll(const char *s, char **end, int base)
{
	return __parse_integer(s, end, base, LLONG_MAX, 1);
}
