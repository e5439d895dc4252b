#include <stdarg.h>
#include <stdio.h>

int snprintf(char *to, size_t size, const char *format, ...)
{
	va_list arguments;
	va_start(arguments, format);
	int count = vsnprintf(to, size, format, arguments);
	va_end(arguments);
	return count;
}
