#include <stdlib.h>

long long llabs(long long n)
{
	return n < 0 ? -n : n;
}
