#include <math.h>

double frexp(double x, int *exponent)
{
	*exponent = 0;
	if (x == 0 || x - x != 0) /* or infinite, or a NaN */
		return x;
	for (; fabs(x) >= 1; ++*exponent)
		x /= 2;
	for (; fabs(x) < 0.5; --*exponent)
		x *= 2;
	return x;
}
