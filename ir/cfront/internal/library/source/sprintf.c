#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int sprintf(char *to, const char *format, ...)
{
	va_list arguments;
	va_start(arguments, format);
	int count = __format(format, arguments, to, (size_t)-1);
	va_end(arguments);
	return count;
}
