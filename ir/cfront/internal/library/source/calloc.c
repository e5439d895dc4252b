#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *calloc(size_t count, size_t size)
{
	if (size != 0 && count > SIZE_MAX / size)
		return NULL;
	void *memory = malloc(count * size);
	return memory ? memset(memory, 0, count * size) : NULL;
}
