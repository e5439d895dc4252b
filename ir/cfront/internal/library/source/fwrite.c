#include <stdio.h>

size_t fwrite(const void *data, size_t size, size_t count, FILE *stream)
{
	const char *next = data;
	for (size_t n = size * count; n != 0; n--)
		putchar(*next++);
	return size != 0 ? count : 0;
}
