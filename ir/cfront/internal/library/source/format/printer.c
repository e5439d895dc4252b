/* Where characters go, and how a field is padded. */

int putchar(int c);

enum { LEFT = 1, PLUS = 2, SPACE = 4, ALTERNATE = 8, ZEROS = 16 };

/* A width from an argument may be negative, which stands for the flag. */
#define FLAGS ((USES_minus || USES_star) * LEFT | USES_plus * PLUS | USES_space * SPACE | USES_hash * ALTERNATE | USES_zero * ZEROS)
#define HAS(p, flag) (FLAGS & (flag) && (p)->flags & (flag))
#define COUNTS (USES_result || USES_n)

/* A printer is a destination, and the conversion being written to it. Only what the program uses is set. */
struct printer {
	char *next;  /* null for the console */
	size_t room; /* at next, not counting the final zero */
	int count;   /* of characters, written or not */

	int width;
	int precision; /* negative if none is given */
	unsigned char flags;
	char length; /* the modifier, with H for hh and q for ll */
	char conversion;
};

#if USES_memory || COUNTS
static void put(struct printer *p, char c)
{
	if (COUNTS)
		p->count++;
	if (USES_console && (!USES_memory || !p->next)) {
		putchar(c);
	} else if (!USES_size || p->room != 0) {
		if (USES_size)
			p->room--;
		*p->next++ = c;
	}
}
#else
#define put(p, c) putchar(c)
#endif

static void put_text(struct printer *p, const char *text)
{
	for (; *text; text++)
		put(p, *text);
}

static void repeat(struct printer *p, char c, int count)
{
	for (; count > 0; count--)
		put(p, c);
}

/* Starts a field of a prefix and length more characters, and returns how many spaces must follow. */
static int start_field(struct printer *p, const char *prefix, int length)
{
	int padding = 0;
	if (USES_width) {
		padding = p->width - length;
		for (const char *s = prefix; *s; s++)
			padding--;
		if (!HAS(p, LEFT | ZEROS))
			repeat(p, ' ', padding);
	}
	put_text(p, prefix);
	if (HAS(p, LEFT))
		return padding;
	if (USES_width && HAS(p, ZEROS))
		repeat(p, '0', padding);
	return 0;
}

#define end_field(p, after) (FLAGS & LEFT ? repeat(p, ' ', after) : (void)0)

static void put_field(struct printer *p, const char *text, int length)
{
	int after = 0;
	if (USES_zero)
		p->flags &= ~ZEROS;
	if (USES_width)
		after = start_field(p, "", length);
	for (; length > 0; length--)
		put(p, *text++);
	end_field(p, after);
}

#define PLUS_SIGN(p) (HAS(p, PLUS) ? "+" : HAS(p, SPACE) ? " " : "")
