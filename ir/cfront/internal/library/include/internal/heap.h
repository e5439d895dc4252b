#ifndef _INTERNAL_HEAP_H
#define _INTERNAL_HEAP_H

/* The heap is an array of headers. A block is a run of them: the first describes it, and the rest are its memory. */
#include <internal/size.h>

struct block {
	size_t length;      /* in headers, with this one */
	struct block *next; /* in the free list */
};

/* In order of address, with no two blocks adjacent. */
extern struct block *__free_list;

/* The length of a block for size bytes; it cannot overflow. */
#define BLOCK_LENGTH(size) ((size) / sizeof(struct block) + ((size) % sizeof(struct block) != 0) + 1)

/* Takes length headers off the front of the free block at *link. */
void __take_block(struct block **link, size_t length);

#endif
