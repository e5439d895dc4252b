/* What only the IEEE format has. */
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>

static uint64_t state = 1;

static double any_double(void)
{
	union { uint64_t bits; double value; } u;
	state = state * 6364136223846793005U + 1442695040888963407U;
	u.bits = state;
	return u.value;
}

int main(void)
{
	double zero = 0, infinity = 1 / zero, least = 0x1p-1074;
	union { uint64_t bits; double value; } nan = {0x7ff8000000000000};
	printf("%f %g %e %F [%05f] [%-+6G] %f %E\n", -zero, -zero, infinity, -infinity, infinity, infinity, nan.value, nan.value);
	printf("%f\n%.1080f\n%g %g %g\n", DBL_MAX, DBL_MIN - least, least, DBL_MIN, DBL_EPSILON);
	printf("%d %d %d %d %d %d\n", DBL_MANT_DIG, DBL_DIG, DBL_MIN_EXP, DBL_MAX_EXP, DBL_MIN_10_EXP, DBL_MAX_10_EXP);
	printf("%g %g %g %g %g %g\n", ceil(-0.5), round(-0.25), fabs(-zero), floor(-infinity), fmod(-4, 2), sqrt(-zero));
	printf("%g %g %g %g\n", ldexp(1, -1074), ldexp(11, -1077), ldexp(1, -3000), ldexp(1, 3000));
	for (int i = 0; i < 24; i++) {
		double x = any_double(), y = any_double();
		printf("%.*e %.*g %.17g %.17g\n", i, x, i, x, sqrt(fabs(x)), fmod(x, y));
	}
	return 0;
}
