#include <internal/heap.h>

struct block *__free_list;
