#include <stdlib.h>

void abort(void)
{
	exit(134); /* what a shell reports for SIGABRT */
}
