#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int printf(const char *format, ...)
{
	va_list arguments;
	va_start(arguments, format);
	int count = __format(format, arguments, NULL, 0);
	va_end(arguments);
	return count;
}
