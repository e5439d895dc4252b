#ifndef _INTERNAL_SIZE_H
#define _INTERNAL_SIZE_H

/* What several standard headers define. */
typedef __SIZE_TYPE__ size_t;
#ifndef NULL
#define NULL ((void *)0)
#endif

#endif
