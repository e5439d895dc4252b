#include <stdlib.h>

ldiv_t ldiv(long a, long b)
{
	ldiv_t result = {a / b, a % b};
	return result;
}
