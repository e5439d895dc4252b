#ifndef _MATH_H
#define _MATH_H

/* The result of a function that has none for its argument. */
#ifdef __FLT_FINITE__
#define __DOMAIN_ERROR 0.0
#else
#define __DOMAIN_ERROR (0.0 / 0.0)
#endif

#ifdef __SIZEOF_DOUBLE__
double ceil(double x);
double fabs(double x);
double floor(double x);
double fmod(double x, double y);
double frexp(double x, int *exponent);
double ldexp(double x, int exponent);
double modf(double x, double *whole);
double round(double x);
double sqrt(double x);
double trunc(double x);
#endif

#endif
