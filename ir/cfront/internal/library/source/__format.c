/* The formatter of the printf family. It is compiled last, when the front end has seen every call, with each USES_
   macro set to 1 or 0 (see ir/cfront/formats.go). Code under a condition that is 0 is dropped with all that it calls.
   Nothing here recurs, and all state is in the frame, so that a handler or putchar may format too. */
#include <internal/format.h>
#include <stdarg.h>

#define INTEGERS (USES_d || USES_u || USES_o || USES_x || USES_X || USES_p)
#if defined __SIZEOF_DOUBLE__ && (USES_e || USES_f || USES_g)
#define FLOATS 1
#else
#define FLOATS 0
#endif

#include "format/printer.c"
#include "format/directive.c"
#if INTEGERS || USES_n
#include "format/integer.c"
#endif
#if FLOATS
#include "format/double.c"
#endif

static void put_string(struct printer *p, const char *s)
{
	int length = 0;
	while ((!USES_precision || length != p->precision) && s[length])
		length++;
	put_field(p, s, length);
}

/* Writes the conversion c, and returns 0 if there is no such thing. */
static char convert(struct printer *p, char c, va_list arguments)
{
	if (USES_s && c == 's') {
		const char *s = va_arg(arguments, char *);
		if (!s)
			s = "(null)";
		if (USES_width || USES_precision)
			put_string(p, s);
		else
			put_text(p, s);
	} else if (USES_c && c == 'c') {
		char character = va_arg(arguments, int);
		if (USES_width)
			put_field(p, &character, 1);
		else
			put(p, character);
	} else if (USES_percent && c == '%') {
		put(p, '%');
#if USES_n
	} else if (c == 'n') {
		store_count(p, va_arg(arguments, void *));
#endif
#if FLOATS
	} else if (c >= 'e' && c <= 'g' || c >= 'E' && c <= 'G') {
		p->conversion = c;
		put_double(p, va_arg(arguments, double));
#endif
#if INTEGERS
	} else if (!USES_unknown || c == 'd' || c == 'i' || c == 'u' || c == 'o' || c == 'x' || c == 'X' || c == 'p') {
		put_integer(p, c, arguments);
#endif
	} else {
		return 0;
	}
	return 1;
}

int __format(const char *format, va_list arguments, char *to, size_t room)
{
	struct printer p;
	if (USES_memory)
		p.next = to, p.room = room;
	if (COUNTS)
		p.count = 0;
	for (char c; (c = *format) != 0; format++) {
		if ((INTEGERS || FLOATS || USES_s || USES_c || USES_n || USES_percent) && c == '%') {
			const char *last = format + 1;
			if (MODIFIERS)
				last = read_modifiers(&p, last, arguments);
			if (convert(&p, *last, arguments) || !USES_unknown) {
				format = last;
				continue;
			}
		}
		put(&p, c);
	}
	if (USES_memory && (!USES_console || to))
		*p.next = 0;
	return COUNTS ? p.count : 0;
}
