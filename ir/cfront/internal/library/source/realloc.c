#include <internal/heap.h>
#include <stdlib.h>
#include <string.h>

/* Lengthens a block into the free one that follows it, if that is enough. */
static int grow(struct block *block, size_t length)
{
	struct block **link = &__free_list;
	while (*link && *link < block)
		link = &(*link)->next;
	if (*link != block + block->length || (*link)->length < length - block->length)
		return 0;
	__take_block(link, length - block->length);
	block->length = length;
	return 1;
}

void *realloc(void *old, size_t size)
{
	if (!old)
		return malloc(size);
	struct block *block = (struct block *)old - 1;
	size_t length = BLOCK_LENGTH(size);
	if (length < block->length) {
		struct block *rest = block + length;
		rest->length = block->length - length;
		block->length = length;
		free(rest + 1);
	}
	if (length == block->length || grow(block, length))
		return old;
	void *moved = malloc(size);
	if (moved) {
		memcpy(moved, old, (block->length - 1) * sizeof(struct block));
		free(old);
	}
	return moved;
}
