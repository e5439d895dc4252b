#include <internal/heap.h>
#include <stdint.h>
#include <stdlib.h>

#if __SIZEOF_POINTER__ == 2
#define HEAP_SIZE 16384
#elif __SIZEOF_POINTER__ == 4
#define HEAP_SIZE (8L << 20)
#else
#define HEAP_SIZE (64L << 20)
#endif

static union {
	struct block blocks[HEAP_SIZE / sizeof(struct block)];
	intmax_t integer_alignment;
#ifdef __SIZEOF_DOUBLE__
	double floating_alignment;
#endif
} heap;

void *malloc(size_t size)
{
	if (heap.blocks[0].length == 0) { /* the first call */
		heap.blocks[0].length = sizeof heap.blocks / sizeof(struct block);
		__free_list = heap.blocks;
	}
	size_t length = BLOCK_LENGTH(size);
	struct block *block;
	for (struct block **link = &__free_list; (block = *link) != NULL; link = &block->next) {
		if (block->length >= length) {
			__take_block(link, length);
			block->length = length;
			return block + 1;
		}
	}
	return NULL;
}
