#include <stdint.h>
#include <stdlib.h>

extern uint32_t __random_state;

void srand(unsigned seed)
{
	__random_state = seed;
}
