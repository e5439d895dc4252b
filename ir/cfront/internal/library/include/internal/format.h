#ifndef _INTERNAL_FORMAT_H
#define _INTERNAL_FORMAT_H

/* What the parts of the printf family share. */
#include <internal/size.h>

/* The flags, in the order of their characters in "-+ #0". */
enum { LEFT = 1, PLUS = 2, SPACE = 4, ALTERNATE = 8, ZEROS = 16 };

/* A printer is a destination, and the conversion being written to it. */
struct printer {
	char *next;  /* null for the console */
	size_t room; /* at next, not counting the final zero */
	int count;   /* of characters, written or not */

	int flags, width;
	int precision; /* negative if none is given */
	char length;   /* the modifier, with H for hh and q for ll */
	char conversion;
};

int __format(char *to, size_t room, const char *format, __builtin_va_list arguments);

void __put(struct printer *p, int c);
/* Starts a field of a prefix and length more characters, and returns how many spaces must follow. */
int __start_field(struct printer *p, const char *prefix, int length);
void __repeat(struct printer *p, int c, int count);
const char *__sign(struct printer *p, int negative);

#ifdef __SIZEOF_DOUBLE__
void __format_double(struct printer *p, double x);
#endif

#endif
