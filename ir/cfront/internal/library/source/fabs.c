#include <math.h>

double fabs(double x)
{
	return x <= 0 ? 0 - x : x; /* unlike -x, this never gives -0 */
}
