#include <internal/format.h>

const char *__sign(struct printer *p, int negative)
{
	return negative ? "-" : p->flags & PLUS ? "+" : p->flags & SPACE ? " " : "";
}
