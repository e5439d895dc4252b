/* The predefined macros tell the truth about the target. */
#include <float.h>
#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define TRUE(e) _Static_assert(e, #e)
#define BITS(T) (sizeof(T) * __CHAR_BIT__)
#define SIGNED(T, max) TRUE((T)-1 < 0 && max >> (BITS(T) - 2) == 1 && (max & 0x7f) == 0x7f && sizeof max == sizeof +(T)0)
#define UNSIGNED(T, max) TRUE((T)-1 > 0 && (T)-1 == max && sizeof max == sizeof +(T)0 && (-max > 0) == (-(T)1 > 0))
#define PAIR(N, T) SIGNED(__##N##_TYPE__, __##N##_MAX__); UNSIGNED(__U##N##_TYPE__, __U##N##_MAX__); \
	extern T is_##N; extern __##N##_TYPE__ is_##N; extern u##T is_U##N; extern __U##N##_TYPE__ is_U##N
#define WIDTH(n) PAIR(INT##n, int##n##_t); PAIR(INT_LEAST##n, int_least##n##_t); PAIR(INT_FAST##n, int_fast##n##_t); \
	TRUE(BITS(int##n##_t) == n && sizeof __UINT##n##_C(1) == sizeof +(uint##n##_t)1)

WIDTH(8); WIDTH(16); WIDTH(32); PAIR(INTMAX, intmax_t); PAIR(INTPTR, intptr_t);
SIGNED(signed char, __SCHAR_MAX__); SIGNED(short, __SHRT_MAX__); SIGNED(int, __INT_MAX__); SIGNED(long, __LONG_MAX__);
SIGNED(ptrdiff_t, __PTRDIFF_MAX__); UNSIGNED(size_t, __SIZE_MAX__); SIGNED(wchar_t, __WCHAR_MAX__); UNSIGNED(__WINT_TYPE__, __WINT_MAX__);
UNSIGNED(unsigned short, USHRT_MAX); UNSIGNED(unsigned, UINT_MAX); UNSIGNED(unsigned long, ULONG_MAX);
#ifdef __SIZEOF_LONG_LONG__
WIDTH(64); SIGNED(long long, __LONG_LONG_MAX__);
#endif
TRUE(__SIZEOF_SIZE_T__ == sizeof(size_t) && __SIZEOF_PTRDIFF_T__ == sizeof(ptrdiff_t) && __SIZEOF_WCHAR_T__ == sizeof(wchar_t));
TRUE(__INT_WIDTH__ == BITS(int) && __LONG_WIDTH__ == BITS(long) && __BIGGEST_ALIGNMENT__ >= _Alignof(long));

#if defined __LP64__ != (__SIZEOF_POINTER__ == 8) || defined _LP64 != defined __LP64__
#error LP64
#elif defined __ILP32__ != (__SIZEOF_POINTER__ == 4 && __SIZEOF_INT__ == 4)
#error ILP32
#elif defined __CHAR_UNSIGNED__ != (CHAR_MIN == 0) || ('\377' < 0) != (CHAR_MIN < 0)
#error char
#elif !defined __has_include || !defined __has_attribute || !defined __has_builtin
#error has
#elif !__has_include(<stdio.h>) || !__has_include("show.h") || __has_include(<no/such.h>)
#error include
#elif !__has_attribute(unused) || !__has_attribute(__noreturn__) || __has_attribute(no_such_thing)
#error attribute
#elif !__has_builtin(__builtin_expect) || __has_builtin(__builtin_no_such_thing)
#error builtin
#endif

int main(void)
{
	union { uint32_t whole; unsigned char bytes[4]; } u = {0x04030201};
	printf("%d %s\n", u.bytes[0] * 1000 + u.bytes[1] * 100 + u.bytes[2] * 10 + u.bytes[3] == __BYTE_ORDER__, __FUNCTION__);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	printf("%d\n", u.bytes[0] == 1);
#elif __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	printf("%d\n", u.bytes[0] == 4);
#elif __BYTE_ORDER__ == __ORDER_PDP_ENDIAN__
	printf("%d\n", u.bytes[0] == 3);
#endif
	return 0;
}
