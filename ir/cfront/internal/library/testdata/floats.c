/* Every value is exact in the IEEE and the DEC formats. */
#include <float.h>
#include <stdio.h>

int main(void)
{
	static const double values[] = {
		0, 1, -1.5, 0.5, 2.5, 0.125, 0.375, 0.1, 9.5, 99.5, 999999.5, 999999.4375, 100000, 1000000, 0.0001, 0.00001,
		0.000099999999, 123456789.125, 3.141592653589793, 1e15, 1e23, -1e38, 1e-38, 0x1.fffffffffffffp126, 0x1.0000000000001p-128,
	};
	for (unsigned i = 0; i < sizeof values / sizeof *values; i++) {
		double x = values[i];
		printf("%f %.0f %#.0f %.2f | %e %.0e %#.0E %.17e | ", x, x, x, x, x, x, x, x);
		printf("%g %.0g %.2G %#.8g %.17g\n", x, x, x, x, x);
	}
	printf("%.190f\n%.60e\n%.60g\n", 0x1.0000000000001p-128, 0.1, 0.1);
	printf("[%10.2f] [%-10.2f] [%010.2f] [%+.1f] [% .1f] [%012.2e] [%-8g] [%*.*f]\n", 1.005, 2.675, -3.125, 4.25, 4.75, -5.0, 6.0, 7, 1, 0.05);
	printf("%f %lf %Lf %d\n", 0.1F, 0.2, 0.25L, 7);
	printf("%.1f %.0f %.3f %.2f\n", 0.04, 0.51, 0.0005, -0.0001);
	printf("%d %d %d %g\n", FLT_MANT_DIG, FLT_DIG, FLT_MAX_10_EXP, FLT_EPSILON);
	return 0;
}
