/* The conversions of integers and pointers, in the narrowest arithmetic that holds them all. */

#define QUADS (USES_ll || USES_j)
#define LONGS (USES_l || USES_z && __SIZEOF_SIZE_T__ > __SIZEOF_INT__)

#if QUADS && defined __SIZEOF_LONG_LONG__
#define WIDEST long long
#define WIDEST_SIZE __SIZEOF_LONG_LONG__
#elif QUADS || LONGS || USES_p && __SIZEOF_POINTER__ > __SIZEOF_INT__
#define WIDEST long
#define WIDEST_SIZE __SIZEOF_LONG__
#else
#define WIDEST int
#define WIDEST_SIZE __SIZEOF_INT__
#endif

typedef unsigned WIDEST number;

/* Both functions write digits that stop just before end, and return where they start. */
#if __SIZEOF_INT__ == 2
/* A small machine divides slowly, if at all, so each digit counts how often a power of ten can be taken away. */
static char *decimal(char *end, number n)
{
	static const number powers[] = {1, 10, 100, 1000, 10000,
#if WIDEST_SIZE > 2
		100000, 1000000, 10000000, 100000000, 1000000000,
#endif
#if WIDEST_SIZE > 4
		10000000000, 100000000000, 1000000000000, 10000000000000, 100000000000000, 1000000000000000,
		10000000000000000, 100000000000000000, 1000000000000000000, 10000000000000000000U,
#endif
	};
	const number *power = powers;
	for (end--; power != powers + sizeof powers / sizeof n - 1 && n >= power[1]; power++)
		end--;
	for (char *next = end;; power--) {
		char digit = '0';
		for (number step = *power; n >= step; n -= step)
			digit++;
		*next++ = digit;
		if (power == powers)
			return end;
	}
}
#else
static char *decimal(char *end, number n)
{
	/* Most machines divide an int much faster than anything wider, or unsigned. */
	for (; n > __INT_MAX__; n /= 10)
		*--end = '0' + n % 10;
	int rest = n;
	do
		*--end = '0' + rest % 10;
	while ((rest /= 10) != 0);
	return end;
}
#endif

static char *octal_or_hexadecimal(char *end, number n, char conversion)
{
	do {
		unsigned char digit = n;
		if (USES_o && conversion == 'o')
			digit &= 7, n >>= 3;
		else
			digit &= 15, n >>= 4;
		if (digit > 9)
			digit += USES_X && conversion == 'X' ? 'A' - '0' - 10 : 'a' - '0' - 10;
		*--end = '0' + digit;
	} while (n != 0);
	return end;
}

/* Returns the next argument, extended from its own type. */
static number next_integer(struct printer *p, va_list arguments, char is_signed)
{
	if (QUADS && p->length == 'q')
		return va_arg(arguments, number);
	if (LONGS && p->length == 'l') {
		unsigned long n = va_arg(arguments, unsigned long);
		return sizeof n < sizeof(number) && is_signed ? (number)(long)n : n;
	}
	int n = va_arg(arguments, int);
	if (USES_h && p->length == 'H')
		n = is_signed ? (signed char)n : (unsigned char)n;
	else if (USES_h && p->length == 'h')
		n = is_signed ? (short)n : (unsigned short)n;
	return sizeof n < sizeof(number) && is_signed ? (number)n : (unsigned)n;
}

static void put_digits(struct printer *p, char conversion, const char *prefix, const char *digits, int count)
{
	int length = count;
	if (USES_precision && p->precision >= 0) {
		if (p->precision == 0 && *digits == '0')
			digits++, length = count = 0;
		if (length < p->precision)
			length = p->precision;
		if (USES_zero)
			p->flags &= ~ZEROS;
	}
	if (USES_o && HAS(p, ALTERNATE) && conversion == 'o' && length == count && *digits != '0')
		length++;
	int after = start_field(p, prefix, length);
	if (USES_precision || USES_o && USES_hash)
		repeat(p, '0', length - count);
	put_text(p, digits);
	end_field(p, after);
}

#define UNSIGNED (USES_u || USES_o || USES_x || USES_X || USES_p)
#define ONLY_INTS (WIDEST_SIZE == __SIZEOF_INT__ && !USES_h && !LONGS && !QUADS)
#define DECORATED (USES_width || USES_precision || USES_plus || USES_space || USES_hash || USES_p)

static void put_integer(struct printer *p, char c, va_list arguments)
{
	const char *prefix = "";
	char is_signed = USES_d && (!UNSIGNED || c == 'd' || c == 'i');
	number n;
	if (USES_p && c == 'p') {
		n = (__UINTPTR_TYPE__)va_arg(arguments, void *);
		prefix = "0x";
		if (n == 0) {
			put_field(p, "(nil)", 5);
			return;
		}
	} else {
		n = ONLY_INTS ? va_arg(arguments, unsigned) : next_integer(p, arguments, is_signed);
	}
	if (USES_d && (!UNSIGNED || is_signed)) {
		if ((WIDEST)n >= 0) {
			prefix = PLUS_SIGN(p);
		} else {
			n = -n;
			if (DECORATED)
				prefix = "-";
			else
				put(p, '-');
		}
	} else if (HAS(p, ALTERNATE) && n != 0 && (c == 'x' || c == 'X')) {
		prefix = c == 'x' ? "0x" : "0X";
	}
	char room[3 * sizeof n + 1], *end = room + sizeof room - 1, *digits;
	*end = 0;
	if (!(USES_o || USES_x || USES_X || USES_p) || USES_d && is_signed || USES_u && c == 'u')
		digits = decimal(end, n);
	else
		digits = octal_or_hexadecimal(end, n, c);
	if (DECORATED)
		put_digits(p, c, prefix, digits, end - digits);
	else
		put_text(p, digits);
}

static void store_count(struct printer *p, void *to)
{
	if (QUADS && p->length == 'q')
		*(WIDEST *)to = p->count;
	else if (LONGS && p->length == 'l')
		*(long *)to = p->count;
	else if (USES_h && p->length == 'h')
		*(short *)to = p->count;
	else if (USES_h && p->length == 'H')
		*(signed char *)to = p->count;
	else
		*(int *)to = p->count;
}
