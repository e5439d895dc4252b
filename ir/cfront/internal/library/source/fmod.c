#include <errno.h>
#include <math.h>

/* Long division in base 2, in which every subtraction is exact. */
double fmod(double x, double y)
{
	if (y == 0 || y != y || x - x != 0) {
		errno = EDOM;
		return __DOMAIN_ERROR;
	}
	double rest = fabs(x), unit = fabs(y), part = unit;
	if (rest < unit)
		return x;
	while (rest - part >= part)
		part *= 2;
	for (; part >= unit; part /= 2)
		if (rest >= part)
			rest -= part;
	return x < 0 ? -rest : rest;
}
