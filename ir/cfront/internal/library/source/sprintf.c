#include <stdarg.h>
#include <stdio.h>

int sprintf(char *to, const char *format, ...)
{
	va_list arguments;
	va_start(arguments, format);
	int count = vsprintf(to, format, arguments);
	va_end(arguments);
	return count;
}
