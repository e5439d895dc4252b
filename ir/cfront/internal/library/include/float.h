#ifndef _FLOAT_H
#define _FLOAT_H

#define FLT_RADIX 2
#define FLT_ROUNDS 1
#define FLT_EVAL_METHOD 0

/* Counts follow from the format. */
#ifdef __SIZEOF_FLOAT__
#define FLT_MANT_DIG (32 - __FLT_EXPONENT_BITS__)
#define FLT_MIN_EXP (2 - __FLT_BIAS__)
#define FLT_MAX_EXP __MAX_EXP(__FLT_EXPONENT_BITS__, __FLT_BIAS__)
#define FLT_DIG __LOG10_OF_2_TO(FLT_MANT_DIG - 1)
#define FLT_MIN_10_EXP __LOG10_OF_2_TO(FLT_MIN_EXP - 1)
#define FLT_MAX_10_EXP __LOG10_OF_2_TO(FLT_MAX_EXP)
#endif

#ifdef __SIZEOF_DOUBLE__
#define DBL_MANT_DIG (64 - __DBL_EXPONENT_BITS__)
#define DBL_MIN_EXP (2 - __DBL_BIAS__)
#define DBL_MAX_EXP __MAX_EXP(__DBL_EXPONENT_BITS__, __DBL_BIAS__)
#define DBL_DIG __LOG10_OF_2_TO(DBL_MANT_DIG - 1)
#define DBL_MIN_10_EXP __LOG10_OF_2_TO(DBL_MIN_EXP - 1)
#define DBL_MAX_10_EXP __LOG10_OF_2_TO(DBL_MAX_EXP)
#define DECIMAL_DIG (__LOG10_OF_2_TO(DBL_MANT_DIG) + 2)

#define LDBL_MANT_DIG DBL_MANT_DIG
#define LDBL_MIN_EXP DBL_MIN_EXP
#define LDBL_MAX_EXP DBL_MAX_EXP
#define LDBL_DIG DBL_DIG
#define LDBL_MIN_10_EXP DBL_MIN_10_EXP
#define LDBL_MAX_10_EXP DBL_MAX_10_EXP
#define LDBL_MIN ((long double)DBL_MIN)
#define LDBL_MAX ((long double)DBL_MAX)
#define LDBL_EPSILON ((long double)DBL_EPSILON)
#endif

/* 28/93 is near enough to log10(2) for 11 bits of exponent, and fits a 16-bit int. */
#define __LOG10_OF_2_TO(n) ((n) * 28 / 93)
#ifdef __FLT_FINITE__
#define __MAX_EXP(bits, bias) ((1 << bits) - bias)
#else
#define __MAX_EXP(bits, bias) ((1 << bits) - bias - 1)
#endif

/* Values are constants, so they are given for the IEEE and the DEC formats only. */
#if __FLT_BIAS__ == 127
#define FLT_MIN 0x1p-126F
#define FLT_MAX 0x1.fffffep127F
#define FLT_EPSILON 0x1p-23F
#elif __FLT_BIAS__ == 129
#define FLT_MIN 0x1p-128F
#define FLT_MAX 0x1.fffffep126F
#define FLT_EPSILON 0x1p-23F
#endif

#if __DBL_BIAS__ == 1023
#define DBL_MIN 0x1p-1022
#define DBL_MAX 0x1.fffffffffffffp1023
#define DBL_EPSILON 0x1p-52
#elif __DBL_BIAS__ == 129
#define DBL_MIN 0x1p-128
#define DBL_MAX 0x1.fffffffffffffep126
#define DBL_EPSILON 0x1p-55
#endif

#endif
