#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

/* Every set of flags, with and without a width and a precision. */
static void each_form(char conversion, int value)
{
	static const char *const sizes[] = {"", "7", ".0", ".3", "7.3", "2.6"};
	uint16_t sum = 0;
	for (int set = 0; set < 32; set++)
		for (int size = 0; size < 6; size++) {
			char format[16] = "%", *end = format + 1, text[32];
			for (int flag = 0; flag < 5; flag++)
				if (set >> flag & 1)
					*end++ = "-+ #0"[flag];
			sprintf(end, "%s%c", sizes[size], conversion);
			sum += sprintf(text, format, value);
			for (char *c = text; *c; c++)
				sum = sum * 31U + *c;
		}
	printf("%c of %d: %04x\n", conversion, value, sum);
}

static void twice(const char *format, ...)
{
	char text[12];
	va_list first, second;
	va_start(first, format);
	va_copy(second, first);
	int count = vsnprintf(text, sizeof text, format, first);
	vprintf(format, second);
	printf(" %d [%s]\n", count, text);
	va_end(first);
	va_end(second);
}

int main(void)
{
	for (const char *c = "duoxX"; *c; c++) {
		each_form(*c, 0);
		each_form(*c, 2989);
	}
	each_form('i', -45);
	printf("[%5d] [%-5d] [%05d] [%+d] [% d] [%.4d] [%8.4d] [%.0d]\n", 42, 42, -42, 42, 42, -42, 42, 0);
	printf("[%#x] [%#X] [%#o] [%#o] [%#.0o] [%#08x]\n", 255, 255, 8, 0, 0, 255);
	printf("[%*d] [%*d] [%.*d] [%.*d]\n", 4, 1, -4, 2, 3, 3, -1, 0);
	printf("%hhd %hhu %hd %hu %hx\n", 200, -1, -32767 - 1, -1, -2);
	printf("%ld %ld %lu %lx %lo\n", -2147483647L - 1, 2147483647L, 4294967295UL, 0xdeadbeefUL, 0xffffffffUL);
	printf("%zu %td %jd %ju %zx\n", sizeof(int32_t), (ptrdiff_t)-3, (intmax_t)-70000, (uintmax_t)70000, (size_t)65535U);
	printf("%" PRId8 " %" PRIu16 " %" PRId32 " %" PRIX32 " %" PRIdMAX " %" PRIdPTR "\n",
		INT8_MIN, UINT16_MAX, INT32_MIN, UINT32_MAX, INTMAX_C(-5), (intptr_t)-6);
	printf("[%s] [%6s] [%-6s] [%.2s] [%6.2s] [%.0s] [%c] [%3c] [%-3c] %%\n", "abc", "abc", "abc", "abc", "abc", "abc", 'x', 'y', 'z');
	char unended[3] = {'a', 'b', 'c'};
	printf("%.3s %p %p\n", unended, (void *)0, (void *)0x1234);

	int n;
	long ln;
	signed char hhn;
	printf("ab%ncde%ln%5d%hhn|", &n, &ln, 1, &hhn);
	printf("%d %ld %d\n", n, ln, hhn);

	char text[8] = "unused";
	printf("%d ", snprintf(text, 0, "%d", 12345));
	printf("%d %s ", snprintf(NULL, 0, "%s%d", "abc", 1), text);
	printf("%d [%s] ", snprintf(text, 1, "abc"), text);
	printf("%d [%s]\n", snprintf(text, 4, "%d", 12345), text);
	twice("%s, %ld, %c", "several", 100000L, '!');

	fprintf(stdout, "%s %d\n", "to a stream", 1);
	fputs("fputs", stdout);
	printf(" %d", putc(0x141, stdout));
	printf(" %d", fputc('b', stdout));
	printf(" %d", (int)fwrite("123456", 2, 3, stdout));
	puts("");
	return fflush(stdout);
}
