#include <float.h>
#include <math.h>

double ldexp(double x, int exponent)
{
	for (; exponent > 0 && x != 0 && x - x == 0; exponent--)
		x *= 2;
	for (; exponent < 0 && fabs(x) >= 2 * DBL_MIN && x - x == 0; exponent++)
		x /= 2;
	/* Any more halving loses bits, so it is one step, which rounds once. */
	double factor = 1;
	for (int n = 0; exponent < 0 && n < DBL_MANT_DIG + 2; exponent++, n++)
		factor /= 2;
	return x * factor;
}
