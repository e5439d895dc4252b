#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int vsnprintf(char *to, size_t size, const char *format, va_list arguments)
{
	char unused;
	va_list copy;
	va_copy(copy, arguments);
	return __format(format, copy, size ? to : &unused, size ? size - 1 : 0);
}
