/* Every value is exact in the IEEE and the DEC formats: one that decimal would not make so is in hexadecimal. */
#include <float.h>
#include <stdio.h>

#define TENTH 0x1.999999999999ap-4

int main(void)
{
	static const double values[] = {
		0, 1, -1.5, 0.5, 2.5, 0.125, 0.375, TENTH, 9.5, 99.5, 999999.5, 999999.4375, 100000, 1000000,
		0x1.a36e2eb1c432dp-14 /* 1e-4 */, 0x1.4f8b588e368f1p-17 /* 1e-5 */, 0x1.a36e2e6b65cccp-14 /* just under 1e-4 */,
		123456789.125, 0x1.921fb54442d18p1 /* pi */, 1e15, 0x1.52d02c7e14af6p76 /* 1e23 */,
		-0x1.2ced32a16a1b1p126 /* -1e38 */, 0x1.b38fb9daa78e4p-127 /* 1e-38 */, 0x1.fffffffffffffp126, 0x1.0000000000001p-128,
	};
	for (unsigned i = 0; i < sizeof values / sizeof *values; i++) {
		double x = values[i];
		printf("%f %.0f %#.0f %.2f | %e %.0e %#.0E %.17e | ", x, x, x, x, x, x, x, x);
		printf("%g %.0g %.2G %#.8g %.17g\n", x, x, x, x, x);
	}
	printf("%.190f\n%.60e\n%.60g\n", 0x1.0000000000001p-128, TENTH, TENTH);
	printf("[%10.2f] [%-10.2f] [%010.2f] [%+.1f] [% .1f] [%012.2e] [%-8g] [%*.*f]\n",
		0x1.0147ae147ae14p0 /* 1.005 */, 0x1.5666666666666p1 /* 2.675 */, -3.125, 4.25, 4.75, -5.0, 6.0, 7, 1, TENTH / 2);
	printf("%f %lf %Lf %d\n", 0.1F, 0.2, 0.25L, 7);
	printf("%.1f %.0f %.3f %.2f\n", 0.04, 0.51, 0x1.0624dd2f1a9fcp-11 /* 0.0005 */, -0.0001);
	printf("%d %d %d %g\n", FLT_MANT_DIG, FLT_DIG, FLT_MAX_10_EXP, FLT_EPSILON);
	return 0;
}
