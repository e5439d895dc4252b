#ifndef _INTERNAL_PARSE_H
#define _INTERNAL_PARSE_H

#include <stdint.h>

/* Reads a number for the strtol family, whose type has the greatest value max.
   The result is to be converted to that type. */
uintmax_t __parse_integer(const char *s, char **end, int base, uintmax_t max, int is_signed);

#endif
