#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int vsnprintf(char *to, size_t size, const char *format, va_list arguments)
{
	char unused;
	if (size == 0)
		return __format(&unused, 0, format, arguments);
	return __format(to, size - 1, format, arguments);
}
