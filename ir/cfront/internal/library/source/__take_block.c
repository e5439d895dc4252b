#include <internal/heap.h>

void __take_block(struct block **link, size_t length)
{
	struct block *block = *link;
	if (block->length == length) {
		*link = block->next;
		return;
	}
	struct block *rest = block + length;
	rest->length = block->length - length;
	rest->next = block->next;
	*link = rest;
}
