#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
	va_list copy;
	va_copy(copy, arguments);
	return __format(format, copy, NULL, 0);
}
