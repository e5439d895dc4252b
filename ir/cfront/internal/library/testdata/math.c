#include <math.h>
#include <stdio.h>

int main(void)
{
	static const double values[] = {0, 0.25, 0.5, 1, 1.5, -1.5, 2.5, -2.75, 7, 4294967296.5, -1e15 - 0.5, 0x1.93e5939a08ceap99 /* 1e30, with 53 bits */};
	for (unsigned i = 0; i < sizeof values / sizeof *values; i++) {
		double x = values[i], whole, part = modf(x, &whole);
		int exponent;
		double fraction = frexp(x, &exponent);
		printf("%.17g: %.17g %.17g %.17g %.17g %.17g", fabs(x), floor(x), ceil(x), trunc(x), round(x), whole);
		printf(" %g %.17g %d %g %g %.13g\n", part, fraction, exponent, ldexp(x, (int)i - 5), fmod(x, 0.8125), sqrt(fabs(x)));
	}
	int wrong = 0;
	for (long n = 1; n < 60000000; n += n / 3 + 1)
		wrong += sqrt((double)n * n) != n;
	printf("%d wrong roots\n", wrong);
	return 0;
}
