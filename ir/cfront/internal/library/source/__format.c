#include <internal/format.h>
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

static void put_text(struct printer *p, const char *text, int length)
{
	p->flags &= ~ZEROS;
	int after = __start_field(p, "", length);
	for (; length > 0; length--)
		__put(p, *text++);
	__repeat(p, ' ', after);
}

static void put_string(struct printer *p, const char *s)
{
	if (!s)
		s = "(null)";
	int length = 0;
	while (length != p->precision && s[length])
		length++;
	put_text(p, s, length);
}

static void put_integer(struct printer *p, const char *prefix, uintmax_t n, int base)
{
	const char *symbols = p->conversion == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
	char digits[3 * sizeof n]; /* the last one first */
	int count = 0;
	for (; n > INT_MAX; n /= base)
		digits[count++] = symbols[n % base];
	/* Most machines divide an int much faster. */
	for (int rest = n; rest != 0; rest /= base)
		digits[count++] = symbols[rest % base];

	int length = 1;
	if (p->precision >= 0) {
		length = p->precision;
		p->flags &= ~ZEROS;
	}
	if (length <= count)
		length = count + (base == 8 && p->flags & ALTERNATE);
	int after = __start_field(p, prefix, length);
	__repeat(p, '0', length - count);
	while (count > 0)
		__put(p, digits[--count]);
	__repeat(p, ' ', after);
}

/* Returns the next integer argument, extended from its own type. */
static uintmax_t next_integer(va_list *arguments, char length, int is_signed)
{
	if (length == 'q')
		return va_arg(*arguments, uintmax_t);
	if (length == 'l') {
		unsigned long n = va_arg(*arguments, unsigned long);
		return is_signed ? (uintmax_t)(long)n : n;
	}
	int n = va_arg(*arguments, int);
	if (length == 'H')
		n = is_signed ? (signed char)n : (unsigned char)n;
	else if (length == 'h')
		n = is_signed ? (short)n : (unsigned short)n;
	return is_signed ? (uintmax_t)n : (unsigned)n;
}

static void store_count(struct printer *p, void *to)
{
	if (p->length == 'q')
		*(intmax_t *)to = p->count;
	else if (p->length == 'l')
		*(long *)to = p->count;
	else if (p->length == 'h')
		*(short *)to = p->count;
	else if (p->length == 'H')
		*(signed char *)to = p->count;
	else
		*(int *)to = p->count;
}

/* Writes the conversion that p describes, and returns 0 if there is no such thing. */
static int convert(struct printer *p, va_list *arguments)
{
	uintmax_t n;
	char c = p->conversion;
	switch (c) {
	case 'd': case 'i':
		n = next_integer(arguments, p->length, 1);
		if ((intmax_t)n < 0)
			put_integer(p, "-", -n, 10);
		else
			put_integer(p, __sign(p, 0), n, 10);
		break;
	case 'u': case 'o':
		put_integer(p, "", next_integer(arguments, p->length, 0), c == 'u' ? 10 : 8);
		break;
	case 'x': case 'X':
		n = next_integer(arguments, p->length, 0);
		put_integer(p, n == 0 || !(p->flags & ALTERNATE) ? "" : c == 'x' ? "0x" : "0X", n, 16);
		break;
	case 'p':
		n = (uintptr_t)va_arg(*arguments, void *);
		if (n != 0)
			put_integer(p, "0x", n, 16);
		else
			put_text(p, "(nil)", 5);
		break;
	case 'c':
		c = va_arg(*arguments, int);
		put_text(p, &c, 1);
		break;
	case 's':
		put_string(p, va_arg(*arguments, char *));
		break;
	case 'n':
		store_count(p, va_arg(*arguments, void *));
		break;
	case '%':
		__put(p, '%');
		break;
#ifdef __SIZEOF_DOUBLE__
	case 'e': case 'E': case 'f': case 'F': case 'g': case 'G':
		__format_double(p, va_arg(*arguments, double));
		break;
#endif
	default:
		return 0;
	}
	return 1;
}

static int flag_of(char c)
{
	int flag = LEFT;
	for (const char *s = "-+ #0"; *s; s++, flag <<= 1)
		if (*s == c)
			return flag;
	return 0;
}

/* Each read function takes a part of a directive at s, and returns what follows. */
static const char *read_number(const char *s, va_list *arguments, int *n)
{
	if (*s == '*') {
		*n = va_arg(*arguments, int);
		return s + 1;
	}
	for (*n = 0; *s >= '0' && *s <= '9'; s++)
		*n = *n * 10 + (*s - '0');
	return s;
}

static const char *read_length(const char *s, char *length)
{
	char c = *s;
	*length = 0;
	if (c == 'h' || c == 'l') {
		*length = c;
		if (s[1] == c) {
			*length = c == 'h' ? 'H' : 'q';
			s++;
		}
	} else if (c == 'j') {
		*length = 'q';
	} else if (c == 'z' || c == 't') {
		if (sizeof(size_t) > sizeof(int))
			*length = 'l';
	} else if (c != 'L') {
		return s;
	}
	return s + 1;
}

static const char *read_directive(const char *s, va_list *arguments, struct printer *p)
{
	int flag;
	for (p->flags = 0; (flag = flag_of(*s)) != 0; s++)
		p->flags |= flag;
	s = read_number(s, arguments, &p->width);
	if (p->width < 0) {
		p->flags |= LEFT;
		p->width = -p->width;
	}
	p->precision = -1;
	if (*s == '.')
		s = read_number(s + 1, arguments, &p->precision);
	s = read_length(s, &p->length);
	p->conversion = *s;
	return s + 1;
}

int __format(char *to, size_t room, const char *format, va_list list)
{
	struct printer p;
	p.next = to;
	p.room = room;
	p.count = 0;
	/* A parameter's address is not that of a va_list, if that is an array. */
	va_list arguments;
	va_copy(arguments, list);
	while (*format) {
		char c = *format++;
		if (c == '%') {
			const char *rest = read_directive(format, &arguments, &p);
			if (convert(&p, &arguments)) {
				format = rest;
				continue;
			}
		}
		__put(&p, c);
	}
	va_end(arguments);
	if (to)
		*p.next = 0;
	return p.count;
}
