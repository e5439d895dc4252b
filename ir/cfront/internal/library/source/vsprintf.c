#include <internal/format.h>
#include <stdarg.h>
#include <stdio.h>

int vsprintf(char *to, const char *format, va_list arguments)
{
	return __format(to, (size_t)-1, format, arguments);
}
