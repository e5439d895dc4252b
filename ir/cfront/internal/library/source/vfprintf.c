#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
	return __format(NULL, 0, format, arguments);
}
