#include <math.h>

double round(double x)
{
	double whole = trunc(x);
	if (fabs(x - whole) >= 0.5)
		return x < 0 ? whole - 1 : whole + 1;
	return whole;
}
