#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int fprintf(FILE *stream, const char *format, ...)
{
	va_list arguments;
	va_start(arguments, format);
	int count = __format(NULL, 0, format, arguments);
	va_end(arguments);
	return count;
}
