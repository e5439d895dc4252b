#define _POSIX_C_SOURCE 200809L
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLOTS = 24 };
struct probe { char first; void *pointer; };

int main(void)
{
	unsigned char *blocks[SLOTS] = {0};
	int sizes[SLOTS] = {0}, wrong = 0;
	for (int step = 0; step < 1000; step++) {
		int slot = rand() % SLOTS, size = rand() % 200 + 1, kept = 0, fill = slot + 1;
		for (int i = 0; i < sizes[slot]; i++)
			wrong += blocks[slot][i] != fill;
		if (rand() % 2) {
			blocks[slot] = realloc(blocks[slot], size);
			kept = size < sizes[slot] ? size : sizes[slot];
		} else {
			free(blocks[slot]);
			blocks[slot] = calloc(size, 1);
			kept = size;
			fill = 0;
		}
		for (int i = 0; i < kept; i++)
			wrong += blocks[slot][i] != fill;
		wrong += (uintptr_t)blocks[slot] % offsetof(struct probe, pointer) != 0;
		memset(blocks[slot], slot + 1, sizes[slot] = size);
	}
	for (int slot = 0; slot < SLOTS; slot++)
		free(blocks[slot]);
	printf("%d wrong\n", wrong);

	/* The smallest heap has room for this only if the pieces were joined. */
	void *all = malloc(16380);
	printf("%d\n", all != NULL);
	free(all);
	char *copy = strdup("copied");
	volatile size_t huge = SIZE_MAX;
	printf("%d %d %d\n", !malloc(huge), !calloc(huge / 2 + 2, 2), !realloc(copy, huge));
	puts(copy);
	return 0;
}
