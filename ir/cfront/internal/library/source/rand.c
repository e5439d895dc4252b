#include <stdint.h>
#include <stdlib.h>

extern uint32_t __random_state;

/* A linear congruence, the same on every target. Its high bits are the good ones. */
int rand(void)
{
	__random_state = __random_state * 1664525 + 1013904223;
	return __random_state >> 17;
}
