#include <internal/heap.h>
#include <stdlib.h>

static void join_next(struct block *block)
{
	if (block + block->length == block->next) {
		block->length += block->next->length;
		block->next = block->next->next;
	}
}

void free(void *memory)
{
	if (!memory)
		return;
	struct block *block = (struct block *)memory - 1, *before = NULL, **link = &__free_list;
	while (*link && *link < block) {
		before = *link;
		link = &before->next;
	}
	block->next = *link;
	*link = block;
	join_next(block);
	if (before)
		join_next(before);
}
