#include <math.h>

double trunc(double x)
{
	/* From here up, every value is whole. */
	const double large = 0x1p60;
	if (fabs(x) < 1)
		return x * 0; /* which keeps the sign */
	if (!(fabs(x) < large))
		return x;
	/* In two pieces that each fit a long. */
	double high = (long)(x / 0x1p30) * 0x1p30;
	return high + (long)(x - high);
}
