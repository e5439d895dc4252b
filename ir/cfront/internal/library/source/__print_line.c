#include <internal/format.h>
#include <stdio.h>

int __print_line(const char *text)
{
	int count = __print_text(text ? text : "(null)");
	putchar('\n');
	return count + 1;
}
