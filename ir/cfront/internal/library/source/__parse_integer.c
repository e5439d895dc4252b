#include <ctype.h>
#include <errno.h>
#include <internal/parse.h>

enum { MAX_BASE = 36 };

static int digit_value(int c)
{
	if (isdigit(c))
		return c - '0';
	return isalpha(c) ? (c | 0x20) - 'a' + 10 : MAX_BASE;
}

uintmax_t __parse_integer(const char *s, char **end, int base, uintmax_t max, int is_signed)
{
	if (end)
		*end = (char *)s;
	if (base < 0 || base == 1 || base > MAX_BASE)
		return 0;
	while (isspace(*s))
		s++;
	int negative = *s == '-';
	if (negative || *s == '+')
		s++;
	if ((base == 0 || base == 16) && s[0] == '0' && (s[1] | 0x20) == 'x' && digit_value(s[2]) < 16) {
		base = 16;
		s += 2;
	} else if (base == 0) {
		base = *s == '0' ? 8 : 10;
	}

	/* The bits of a signed type's least value are those of max + 1. */
	uintmax_t limit = max + (is_signed && negative), safe = limit / base, n = 0;
	int digit, overflow = 0;
	while ((digit = digit_value(*s)) < base) {
		if (n > safe || n * base > limit - digit)
			overflow = 1;
		n = n * base + digit;
		s++;
		if (end)
			*end = (char *)s;
	}
	if (overflow) {
		errno = ERANGE;
		return limit;
	}
	return negative ? -n : n;
}
