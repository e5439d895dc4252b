/* C's operators as a machine with a 16-bit int has them, for GCC on a wider one.
   That machine's int is here a short, and its long an int. So each result that
   GCC would leave as an int is cut back, and unsigned short stays unsigned.
   The comma operators make values of bit fields, which may not be used bare. */

#define PROMOTED(a) \
	__typeof__(_Generic((0, a), unsigned long long: 0ULL, long long: 0LL, unsigned long: 0UL, long: 0L, \
		unsigned: 0U, int: 0, unsigned short: (unsigned short)0, default: (short)0))

#define UNARY(op, a) ((PROMOTED(a))(op(a)))

/* The usual arithmetic conversions. */
#define COMMON(x, y) __typeof__(__builtin_choose_expr(sizeof(PROMOTED(x)) > 2 || sizeof(PROMOTED(y)) > 2, \
	(PROMOTED(x))0 + (PROMOTED(y))0, \
	__builtin_choose_expr((PROMOTED(x))-1 > 0 || (PROMOTED(y))-1 > 0, (unsigned short)0, (short)0)))

#define IS_POINTER(x) (__builtin_classify_type(x) == __builtin_classify_type(""))

#define BITWISE(a, op, b) ({ \
	__auto_type x = (0, a); \
	__auto_type y = (0, b); \
	(COMMON(x, y))((COMMON(x, y))x op (COMMON(x, y))y); })

#define RELATION(a, op, b) ({ \
	__auto_type x = (0, a); \
	__auto_type y = (0, b); \
	(short)(IS_POINTER(x) || IS_POINTER(y) ? x op y : (COMMON(x, y))x op (COMMON(x, y))y); })
