#include <internal/parse.h>
#include <limits.h>
#include <stdlib.h>

unsigned long long strtoull(const char *s, char **end, int base)
{
	return __parse_integer(s, end, base, ULLONG_MAX, 0);
}
