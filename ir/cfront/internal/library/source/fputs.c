#include <stdio.h>

int fputs(const char *s, FILE *stream)
{
	while (*s)
		putchar(*s++);
	return 1;
}
