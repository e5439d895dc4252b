#include <ctype.h>
#include <stdlib.h>

long atol(const char *s)
{
	while (isspace(*s))
		s++;
	int negative = *s == '-';
	if (negative || *s == '+')
		s++;
	unsigned long n = 0;
	while (isdigit(*s))
		n = n * 10 + (*s++ - '0');
	return negative ? -n : n;
}
