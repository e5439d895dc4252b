#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static int compare(const void *a, const void *b) { return *(const short *)a - *(const short *)b; }

static void parse(const char *text, int base)
{
	char *end;
	long n = strtol(text, &end, base);
	printf("[%s] base %d: %ld [%s] %d\n", text, base, n, end, strtoul(text, NULL, base) == (unsigned long)n);
}

/* Reads a limit, and then the number after it, whose last digit is never a 0. */
static void parse_limit(const char *format, unsigned long limit)
{
	char text[32];
	int last = sprintf(text, format, limit) - 1;
	for (int i = 0; i < 2; i++, text[last]++) {
		errno = 0;
		int right = (format[2] == 'u' ? strtoul(text, NULL, 10) : (unsigned long)strtol(text, NULL, 10)) == limit;
		printf("%d %d\n", right, errno == ERANGE);
	}
}

int main(void)
{
	static const char *const texts[] = {"", " +", "0", "  -123x", "+077", "089", "0x1Fg", "0x", "-0Xf", "zz", "\t101"};
	for (int i = 0; i < 11; i++) {
		parse(texts[i], 0);
		parse(texts[i], 16);
	}
	parse("zZ", 36);
	parse("1012", 2);
	parse("-2147483648", 10);
	parse_limit("%ld", LONG_MAX);
	parse_limit("%ld", LONG_MIN);
	parse_limit("%lu", ULONG_MAX);
	printf("%d %d %ld %d %ld\n", atoi(" -32768z"), atoi("x"), atol("+2000000000"), abs(-5), labs(-70000));
	printf("%d %d %ld %ld\n", div(-7, 2).quot, div(-7, 2).rem, ldiv(700001, -7).quot, ldiv(700001, -7).rem);

	/* The numbers from rand are not glibc's, so only their properties are printed. */
	srand(7);
	int first = rand(), wrong = 0;
	srand(7);
	printf("%d ", rand() == first);
	printf("%d\n", rand() != first);
	for (int count = 0; count < 40; count++) {
		short numbers[40], tally[50] = {0};
		for (int i = 0; i < count; i++)
			tally[numbers[i] = rand() % 50]++;
		qsort(numbers, count, sizeof *numbers, compare);
		for (short key = 0, i = 0; key < 50; key++) {
			short *found = bsearch(&key, numbers, count, sizeof *numbers, compare);
			wrong += found ? *found != key : tally[key] != 0;
			for (int n = tally[key]; n > 0; n--)
				wrong += numbers[i++] != key;
		}
	}
	printf("%d wrong\n", wrong);
	return 0;
}
