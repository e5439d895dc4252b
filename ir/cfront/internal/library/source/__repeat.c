#include <internal/format.h>

void __repeat(struct printer *p, int c, int count)
{
	for (; count > 0; count--)
		__put(p, c);
}
