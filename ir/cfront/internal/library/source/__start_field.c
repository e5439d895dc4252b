#include <internal/format.h>

int __start_field(struct printer *p, const char *prefix, int length)
{
	int padding = p->width - length;
	for (const char *s = prefix; *s; s++)
		padding--;
	if (!(p->flags & (LEFT | ZEROS)))
		__repeat(p, ' ', padding);
	while (*prefix)
		__put(p, *prefix++);
	if (p->flags & LEFT)
		return padding;
	if (p->flags & ZEROS)
		__repeat(p, '0', padding);
	return 0;
}
