#include <stdio.h>

int fflush(FILE *stream)
{
	return 0; /* nothing is held back */
}
