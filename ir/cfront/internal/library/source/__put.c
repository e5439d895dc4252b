#include <internal/format.h>
#include <stdio.h>

void __put(struct printer *p, int c)
{
	p->count++;
	if (!p->next) {
		putchar(c);
	} else if (p->room != 0) {
		p->room--;
		*p->next++ = c;
	}
}
