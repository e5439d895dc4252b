#include <stdlib.h>

div_t div(int a, int b)
{
	div_t result = {a / b, a % b};
	return result;
}
