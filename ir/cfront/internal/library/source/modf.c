#include <math.h>

double modf(double x, double *whole)
{
	*whole = trunc(x);
	if (*whole == x)
		return x < 0 ? -0.0 : x == 0 ? x : 0;
	return x - *whole;
}
