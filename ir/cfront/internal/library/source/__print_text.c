#include <internal/format.h>
#include <stdio.h>

int __print_text(const char *text)
{
	const char *next = text;
	for (; *next; next++)
		putchar(*next);
	return next - text;
}
