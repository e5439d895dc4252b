#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char text[] = "one, two;;three \xe9";

static int sign(int n) { return (n > 0) - (n < 0); }
static int at(const void *p) { return p ? (int)((const char *)p - text) : -1; }

static void show(const char *bytes, int n)
{
	for (int i = 0; i < n; i++)
		putchar(bytes[i] ? bytes[i] : '_');
	putchar('\n');
}

int main(void)
{
	printf("%d %d\n", (int)strlen(text), (int)strlen(""));
	printf("%d %d %d %d\n", at(strchr(text, 'e')), at(strchr(text, 'z')), at(strchr(text, 0)), at(strchr(text, 0xe9)));
	printf("%d %d %d\n", at(strrchr(text, 'e')), at(strrchr(text, 'z')), at(strrchr(text, 0)));
	printf("%d %d %d\n", at(memchr(text, 't', 5)), at(memchr(text, 't', 6)), at(memchr(text, -23, sizeof text)));
	printf("%d %d %d %d\n", at(strstr(text, "th")), at(strstr(text, "")), at(strstr(text, "twice")), at(strstr(text, " \xe9!")));
	printf("%d %d %d %d %d\n", (int)strspn(text, "eno"), (int)strcspn(text, ";w"), (int)strcspn(text, ""), at(strpbrk(text, ";w")), at(strpbrk(text, "z")));

	static const char *const words[] = {"", "a", "ab", "abc", "abd", "\xe9"};
	for (int i = 0; i < 6; i++, putchar('\n'))
		for (int j = 0; j < 6; j++)
			printf("%3d%3d%3d |", sign(strcmp(words[i], words[j])), sign(strncmp(words[i], words[j], 2)), sign(memcmp(words[i], words[j], 1)));

	char b[24];
	show(memset(b, 0x100 + '.', sizeof b), sizeof b);
	show(strncpy(b, "abc", 6), 8);
	show(strncpy(b, "uvwxyz", 2), 8);
	show(strcat(strcpy(b, "01"), "234"), 8);
	show(strncat(strncat(b, "56789", 3), "8", 3), 12);
	memmove(b + 2, b, 6);
	show(b, 12);
	show(memmove(b, b + 3, 6), 12);
	show(memcpy(b, "xyz", 2), 12);
	for (char *word = strtok(strcpy(b, " one, two;;three;"), " ,;"); word; word = strtok(NULL, " ,;"))
		puts(word);

	static int (*const classes[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, islower, isprint, ispunct, isspace, isupper, isxdigit};
	for (int i = 0; i < 12; i++, putchar('\n'))
		for (int c = EOF; c < 256; c++)
			if (!classes[i](c) != (c == EOF || !classes[i](c - 1)))
				printf(" %d", c);
	for (int c = EOF; c < 256; c++)
		if (tolower(c) != toupper(c) || tolower(c) != c)
			printf("%c%c", tolower(c), toupper(c));
	putchar('\n');
	return 0;
}
