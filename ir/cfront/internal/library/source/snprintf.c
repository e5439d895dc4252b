#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int snprintf(char *to, size_t size, const char *format, ...)
{
	char unused;
	va_list arguments;
	va_start(arguments, format);
	int count = __format(format, arguments, size ? to : &unused, size ? size - 1 : 0);
	va_end(arguments);
	return count;
}
