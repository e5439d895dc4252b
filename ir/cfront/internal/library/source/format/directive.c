/* What lies between a % and its conversion. Each function takes a part of that at s, and returns what follows. */

#define LENGTHS (USES_h || USES_l || USES_idle_l || USES_ll || USES_j || USES_z || USES_L)
#define MODIFIERS (FLAGS || USES_width || USES_precision || LENGTHS || FLOATS)

static const char *read_number(const char *s, va_list arguments, int *to)
{
	if (USES_star && *s == '*') {
		*to = va_arg(arguments, int);
		return s + 1;
	}
	int n = 0;
	for (unsigned char digit; (digit = *s - '0') < 10; s++)
		n = ((n << 2) + n << 1) + digit; /* many small machines cannot multiply */
	*to = n;
	return s;
}

static const char *read_modifiers(struct printer *p, const char *s, va_list arguments)
{
	if (FLAGS) {
		unsigned char flags = 0;
		for (;; s++) {
			char c = *s;
			if (USES_minus && c == '-')
				flags |= LEFT;
			else if (USES_plus && c == '+')
				flags |= PLUS;
			else if (USES_space && c == ' ')
				flags |= SPACE;
			else if (USES_hash && c == '#')
				flags |= ALTERNATE;
			else if (USES_zero && c == '0')
				flags |= ZEROS;
			else
				break;
		}
		p->flags = flags;
	}
	if (USES_width) {
		s = read_number(s, arguments, &p->width);
		if (USES_star && p->width < 0) {
			p->flags |= LEFT;
			p->width = -p->width;
		}
	}
	if (USES_precision || FLOATS)
		p->precision = -1;
	if (USES_precision && *s == '.')
		s = read_number(s + 1, arguments, &p->precision);
	if (LENGTHS) {
		char c = *s++;
		if (USES_h && c == 'h') {
			if (*s == c)
				c = 'H', s++;
		} else if ((USES_l || USES_idle_l || USES_ll) && c == 'l') {
			if (USES_ll && *s == c)
				c = 'q', s++;
		} else if (USES_j && c == 'j') {
			c = 'q';
		} else if (USES_z && (c == 'z' || c == 't')) {
			c = sizeof(size_t) > sizeof(int) ? 'l' : 0;
		} else if (!USES_L || c != 'L') {
			c = 0, s--;
		}
		p->length = c;
	}
	return s;
}
