#include <stdio.h>

int putc(int c, FILE *stream)
{
	putchar(c);
	return (unsigned char)c;
}
