#ifndef _INTERNAL_FORMAT_H
#define _INTERNAL_FORMAT_H

#include <internal/size.h>

/* Writes to the console if to is null, and otherwise at most room characters and a zero. It uses up the arguments. */
int __format(const char *format, __builtin_va_list arguments, char *to, size_t room);

/* These stand in for printf(text) and printf("%s\n", text). */
int __print_text(const char *text);
int __print_line(const char *text);

#endif
