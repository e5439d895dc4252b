#include <stdint.h>

uint32_t __random_state = 1;
