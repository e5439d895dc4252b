#include <errno.h>
#include <math.h>

double sqrt(double x)
{
	if (x < 0) {
		errno = EDOM;
		return __DOMAIN_ERROR;
	}
	if (x == 0 || x - x != 0) /* or infinite, or a NaN */
		return x;
	double scale = 1;
	for (; x >= 4; x /= 4)
		scale *= 2;
	for (; x < 1; x *= 4)
		scale /= 2;

	/* Newton's steps, from at most 6% off. */
	double root = (x + 2) / 3;
	for (int i = 0; i < 4; i++)
		root = (root + x / root) / 2;
	/* One more settles the last bit. The root is split so that its square is taken without rounding. */
	double high = (long)(root * 0x1p25) / 0x1p25, low = root - high;
	double error = x - high * high - 2 * high * low - low * low;
	return (root + error / (2 * root)) * scale;
}
