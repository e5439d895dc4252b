#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

void __assertion_failed(const char *where, const char *function, const char *condition)
{
	/* Not printf, which is large. */
	fputs(where, stderr);
	fputs(": ", stderr);
	fputs(function, stderr);
	fputs(": assertion failed: ", stderr);
	puts(condition);
	abort();
}
